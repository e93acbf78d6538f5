import type { AnyActorLogic } from 'xstate';
import { loadBundle } from '../../../programs/loadBundle.js';
import { actorLogicOf, isMachine } from '../../../steps/chart.js';
import { stepDefinitionOf } from '../../../steps/inertStep.js';
import { checkPayload } from '../../../values/checkPayload.js';
import type { JsonObject } from '../../../values/json.js';
import { seal } from '../../../values/seal.js';
import { messageOf } from '../../../values/text.js';
import type { FunctionJob, JobOutcome } from '../Job.js';
import { hostOf } from './hostOf.js';

/** Calls the function of an `effect` or a `fromPromise`. What it throws is passed on. */
export async function runFunction(job: FunctionJob, signal: AbortSignal): Promise<JobOutcome> {
  // The service makes such a job only for a program that it trusts.
  let logic: AnyActorLogic | undefined = loadBundle(job.bundle, { isTrusted: true }).machine;
  for (const src of job.sources) logic = isMachine(logic) ? actorLogicOf(logic, src) : undefined;
  if (!logic) throw new Error(`The program has no actor ${job.sources.join('/')}.`);

  const run = stepDefinitionOf(logic)?.run;
  const promiseCreator = logic.config as (scope: object) => unknown;
  const result = await (run
    ? run(job.input as never, hostOf(job, signal) as never)
    : promiseCreator({ input: job.input, signal, emit() {} }));
  try {
    const { output } = seal({ output: result }) as JsonObject;
    checkPayload('the output', output);
    return { output };
  } catch (error) {
    return { error: { message: `The effect's result is refused: ${messageOf(error)}`, reason: 'invalidResult' } };
  }
}
