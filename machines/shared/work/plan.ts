import { approval, instruction, type SchemaType, stepError } from 'stepchart';
import { assign, setup } from 'xstate';
import { aboutRejecting, rejectionNote } from '../rejection.js';
import type { Dossier } from '../stages/Dossier.js';
import { reportFields } from '../stages/schemas.js';
import { stage } from '../stages/stage.js';
import type { Task } from '../stages/Task.js';
import { clip } from '../text.js';
import type { Work } from './Work.js';

const schema = {
  type: 'object',
  properties: {
    ...reportFields('The approach and its risks, in a few sentences.'),
    steps: { type: 'array', items: { type: 'string', minLength: 1 }, minItems: 1, maxItems: 20 },
  },
  required: ['summary', 'steps'],
} as const;

type Plan = SchemaType<typeof schema>;

export interface Planning {
  readonly work: Work;
  /** What makes a good plan for this kind of work. */
  readonly paragraphs: readonly string[];
}

interface Context extends Planning {
  readonly dossier: Dossier;
  readonly plan: Plan;
  /** What the person said of each plan that they rejected. */
  readonly objections: readonly string[];
}

function textOf({ summary, steps }: Plan): string {
  return [summary, ...steps.map((step, index) => `${index + 1}. ${step}`)].join('\n');
}

function planTask({ context: { dossier, paragraphs, objections } }: { context: Context }): Task {
  const said = objections.map((note) => `The user rejected an earlier plan, saying: ${clip(note, 2000)}`);
  return { dossier, stage: 'Plan', paragraphs: [...said, ...paragraphs], isPinned: true };
}

function question({ context: { dossier, plan, work, objections } }: { context: Context }) {
  const rejecting = aboutRejecting(objections.length < work.maxRounds);
  return { text: `Approve this plan? ${rejecting}\n\nGoal: ${dossier.goal}\n\n${textOf(plan)}` };
}

/** Gets a plan, and a person's approval if the run needs that. A last rejection goes to the parent as an error. */
export const plan = setup({
  types: { input: {} as Planning, context: {} as Context, output: {} as Pick<Work, 'dossier' | 'steps'> },
  actors: { draft: stage(instruction({ schema }), textOf), approve: approval() },
  guards: {
    needsApproval: ({ context }) => context.work.needsApproval,
    asksForChanges: ({ context, event }) =>
      rejectionNote(event.error) !== '' && context.objections.length < context.work.maxRounds,
  },
}).createMachine({
  id: 'plan',
  context: ({ input }) => ({ ...input, dossier: input.work.dossier, plan: { summary: '', steps: [] }, objections: [] }),
  initial: 'drafting',
  states: {
    drafting: {
      invoke: {
        src: 'draft',
        input: planTask,
        onDone: {
          target: 'drafted',
          actions: assign(({ context, event: { output } }) => ({
            dossier: output.dossier,
            plan: output.result ?? context.plan,
          })),
        },
      },
    },
    drafted: { always: [{ guard: 'needsApproval', target: 'approving' }, { target: 'accepted' }] },
    approving: {
      invoke: {
        src: 'approve',
        input: question,
        onDone: {
          target: 'approved',
          actions: assign({ dossier: ({ context, event }) => withConsent(context.dossier, event.output.note) }),
        },
        onError: {
          guard: 'asksForChanges',
          target: 'drafting',
          actions: assign({
            objections: ({ context, event }) => [...context.objections, stepError(event.error).note ?? ''],
          }),
        },
      },
    },
    accepted: { type: 'final' },
    approved: { type: 'final', meta: { requires: [{ step: 'approving', since: 'drafting' }] } },
  },
  output: ({ context }) => ({ dossier: context.dossier, steps: context.plan.steps }),
});

/** Drops the rejected plans, and adds what the person said to the approved one, where it stays in view. */
function withConsent(dossier: Dossier, said: string): Dossier {
  const consent = `The user approved this plan${said.trim() ? `, saying: ${clip(said, 2000)}` : '.'}`;
  const approved = dossier.notes.slice(-1).map((note) => ({ ...note, text: `${consent}\n${note.text}` }));
  return { ...dossier, notes: [...dossier.notes.filter(({ isPinned }) => !isPinned), ...approved] };
}
