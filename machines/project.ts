import { approval, describeError, stepError } from 'stepchart';
import { assign, enqueueActions, sendTo, setup } from 'xstate';
import { agree } from './project/agreeing/agree.js';
import { lookAtAll } from './project/files/look.js';
import { job } from './project/job/job.js';
import type { JobMoved } from './project/job/Standing.js';
import { type Amend, amendment, type Params, params } from './project/params.js';
import * as moves from './project/progress/moves.js';
import { actorIdOf, amendmentOf, newProject, type Project } from './project/progress/Project.js';
import { assignmentOf, isAtRest, nextJobs, watchesOn } from './project/progress/schedule.js';
import { summaryOf, whyNoPlan } from './project/reports/summaryOf.js';
import { tallyOf } from './project/reports/tallyOf.js';
import { areReportsDue, writeReports } from './project/reports/writeReports.js';

export default setup({
  types: {
    input: {} as Params,
    context: {} as Project & { readonly refusal?: string },
    events: {} as JobMoved | Amend,
  },
  actors: { agree, job, lookAtAll, ask: approval(), writeReports },
  actions: {
    /** Takes the project as it now is. The actors of jobs that no longer run go, and the jobs that can start do. */
    advance: enqueueActions(({ context, enqueue }, project: Project) => {
      for (const id of context.running) if (!project.running.includes(id)) enqueue.stopChild(actorIdOf(id));
      const jobs = nextJobs(project);
      const next = moves.started(project, jobs);
      enqueue.assign(next);
      for (const [place, one] of jobs) {
        enqueue.spawnChild('job', { id: actorIdOf(one.id), input: assignmentOf(next, place, one) });
      }
    }),
  },
  guards: {
    hasSubject: ({ context }) => context.params.goal !== undefined || context.params.plan !== undefined,
    isAtRest: ({ context }) => isAtRest(context),
    hasBlockedJob: ({ context }) => context.undecided.length > 0 && !context.amendment,
    areReportsDue: ({ context }) => areReportsDue(context),
  },
}).createMachine({
  id: 'project',
  description:
    'Plan and carry out a large project, coding or not, as workstreams of jobs with dependencies that run side by ' +
    'side. A person approves the plan, and each job is checked, reviewed and scored.',
  meta: { params, events: { amend: amendment } },
  context: ({ input }) => newProject(input),
  initial: 'starting',
  states: {
    starting: { always: [{ guard: 'hasSubject', target: 'agreeing' }, { target: 'aimless' }] },
    agreeing: {
      invoke: {
        id: 'agreeing',
        src: 'agree',
        input: ({ context: { params } }) => ({
          goal: params.goal ?? '',
          council: params.council,
          given: params.plan,
          notes: [],
        }),
        onDone: { target: 'executing', actions: assign(({ context, event }) => moves.adopted(context, event.output)) },
        onError: { target: 'notAgreed', actions: assign({ refusal: ({ event }) => whyNoPlan(event.error) }) },
      },
      on: { amend: { actions: sendTo('agreeing', ({ event }) => event) } },
    },
    executing: {
      type: 'parallel',
      meta: { requires: ['agreeing'] },
      entry: { type: 'advance', params: ({ context }) => context },
      states: {
        jobs: {
          initial: 'running',
          states: {
            running: {
              description: 'Each job runs as a machine of its own.',
              on: {
                'job.moved': {
                  actions: { type: 'advance', params: ({ context, event }) => moves.moved(context, event) },
                },
              },
              always: { guard: 'isAtRest', target: 'hashingAll' },
            },
            hashingAll: {
              invoke: {
                src: 'lookAtAll',
                input: ({ context }) => watchesOn(context),
                onDone: [
                  { guard: ({ event }) => event.output.length === 0, target: '#closing' },
                  {
                    target: 'running',
                    actions: { type: 'advance', params: ({ context, event }) => moves.doubted(context, event.output) },
                  },
                ],
              },
              on: { amend: 'running' },
            },
          },
        },
        blockedJobs: {
          initial: 'idle',
          states: {
            idle: { always: { guard: 'hasBlockedJob', target: 'deciding' } },
            deciding: {
              invoke: {
                src: 'ask',
                input: moves.askAboutBlocked,
                onDone: {
                  target: 'idle',
                  actions: { type: 'advance', params: ({ context, event }) => moves.decided(context, event.output) },
                },
                onError: {
                  target: 'idle',
                  actions: assign(({ context, event }) => moves.decided(context, stepError(event.error))),
                },
              },
              on: { amend: 'idle' },
            },
          },
        },
        amendments: {
          initial: 'idle',
          on: { amend: { target: '.amending', actions: assign({ amendment: ({ event }) => event.data }) } },
          states: {
            idle: {},
            amending: {
              invoke: {
                src: 'agree',
                input: ({ context }) => amendmentOf(context),
                onDone: {
                  target: 'idle',
                  actions: { type: 'advance', params: ({ context, event }) => moves.adopted(context, event.output) },
                },
                onError: [
                  { guard: ({ event }) => stepError(event.error).reason === 'rejected', target: 'dropped' },
                  { target: 'explaining', actions: assign({ refusal: ({ event }) => whyNoPlan(event.error) }) },
                ],
              },
            },
            explaining: {
              invoke: {
                src: 'ask',
                input: ({ context }) => ({
                  text: `The amendment is refused. ${context.refusal}\n\nSend a mended one, or answer either way to go on with the plan as it was.`,
                }),
                onDone: 'dropped',
                onError: 'dropped',
              },
            },
            dropped: {
              entry: { type: 'advance', params: ({ context }) => ({ ...context, amendment: undefined }) },
              always: 'idle',
            },
          },
        },
        reports: {
          initial: 'idle',
          states: {
            idle: { always: { guard: 'areReportsDue', target: 'writing', actions: assign({ unreported: 0 }) } },
            writing: {
              invoke: {
                src: 'writeReports',
                input: ({ context }) => tallyOf(context),
                onDone: 'idle',
                onError: 'idle',
              },
            },
          },
        },
      },
    },
    closing: {
      id: 'closing',
      meta: { requires: [{ step: 'executing.jobs.hashingAll', since: 'executing.jobs.running' }] },
      invoke: {
        src: 'writeReports',
        input: ({ context }) => tallyOf(context),
        onDone: { target: 'finished', actions: assign({ reports: ({ event }) => event.output }) },
        onError: { target: 'finished', actions: assign({ reportProblem: ({ event }) => describeError(event.error) }) },
      },
    },
    finished: { type: 'final', output: ({ context }) => summaryOf(context) },
    notAgreed: { type: 'final', tags: 'abort', output: ({ context }) => ({ reason: context.refusal }) },
    aimless: { type: 'final', tags: 'abort', description: 'Give a goal, or the path of a plan.' },
  },
  output: ({ event }) => event.output,
});
