import { bullets, paragraphs } from '../../shared/text.js';
import { changesBetween } from '../plan/changesBetween.js';
import { planOf } from '../plan/Plan.js';
import { draftSchema } from '../plan/planSchema.js';
import type { Context } from './context.js';
import { describePlan } from './describePlan.js';

type Given = { readonly context: Context };

export function clarify({ context: { goal, lessons } }: Given) {
  const text = paragraphs(
    '# Clarify the goal',
    `Goal: ${goal}`,
    'Look at the project. Then ask the user the few questions whose answers would change the plan: scope, audience, constraints, what done means. If nobody can be asked, make the likeliest assumptions and say so in summary. Change no file, and do not plan yet.',
    lessons,
  );
  return { text };
}

function planning({ goal, answers, checks, lessons }: Context): string {
  return paragraphs(
    goal && `Goal: ${goal}`,
    answers && `What is known: ${answers.summary}`,
    bullets('Locked decisions:', answers?.decisions ?? []),
    bullets('Deferred, and so not to be planned:', answers?.deferred ?? []),
    bullets('Your result is the whole plan. Change no file. In a good plan:', [
      'Each job can be done in one sitting by an agent who knows only the goal, the decisions and that job. Put what else it needs into details.',
      'Each job names its outputs, and has acceptance criteria that a reviewer can judge from them.',
      'A job depends on just those jobs whose outputs it reads. Two jobs write one file only if one depends on the other.',
      checks.length > 0
        ? `A job's checks are among these names: ${checks.join(', ')}.`
        : 'No job has checks: none is set.',
      'No text is a placeholder.',
    ]),
    lessons,
  );
}

export function consult({ context }: Given) {
  const text = paragraphs('# Draft a plan', 'Other planners draft theirs apart from you.', planning(context));
  return { items: context.council.map((agent) => ({ text, agent, schema: draftSchema })) };
}

export function draft({ context }: Given) {
  const { file, councilDrafts, current, request, objections, faults } = context;
  const isRevision = file.workstreams.length > 0;
  const drafts = councilDrafts.map((one) => JSON.stringify(one));
  const text = paragraphs(
    isRevision ? '# Revise the plan' : drafts.length > 0 ? '# Make one plan from the drafts' : '# Draft a plan',
    faults && `Stepchart refused the last draft. Mend these faults:\n${faults}`,
    bullets('The user rejected a draft, saying:', objections),
    current && `The plan is running, and is to be amended: ${request ?? 'ask the user how.'}`,
    current && 'Leave the other jobs word for word as they are, since a job that is changed is done again.',
    planning(context),
    isRevision ? `The plan so far:\n${JSON.stringify(file)}` : bullets('Take the best of each draft:', drafts),
  );
  return { text, schema: draftSchema };
}

export function askForApproval({ context: { file, remarks, given, current } }: Given) {
  const plan = planOf(file);
  const { added = [], changed = [], removed = [] } = current ? changesBetween(planOf(current).jobs, plan.jobs) : {};
  const changes = Object.entries({ Added: added, 'Changed, and so done anew': changed, Removed: removed });
  const rejecting = current ? 'keeps the plan as it was' : 'ends the run';
  const text = paragraphs(
    current ? 'Approve this amended plan? Finished work is kept.' : 'Approve this plan? No job starts until you do.',
    `A note with your approval becomes a locked decision. ${given ? 'A rejection' : 'A rejection with a note has the plan revised; one without'} ${rejecting}.`,
    changes.flatMap(([name, ids]) => (ids.length > 0 ? `${name}: ${ids.join(', ')}` : [])).join('\n'),
    ...remarks,
    describePlan(plan),
  );
  return { text };
}
