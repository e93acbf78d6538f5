import type { RunRow } from '../../../persistence/Store.js';
import { pendingEffects } from '../../engine/pendingWork.js';
import type { Project } from '../../project/Project.js';
import { openOfKind, type Run } from '../../runs/Run.js';
import { Drivers } from './Drivers.js';
import { describeRuns } from './describeRuns.js';
import { RunReader } from './RunReader.js';
import { stillOpen } from './stillOpen.js';

const ADVICE =
  'Do the step, and report it with sequencer_next; if it cannot be done, send error. If the user wants the run ' +
  'stopped, call sequencer_close. If you need an answer from the user first, ask, and end your turn again.';

/** Holds a conversation whose own run needs it, once for each place that the run comes to. */
export async function stop(project: Project, conversation: string | undefined): Promise<object | undefined> {
  const drivers = new Drivers(project);
  const ids = [...drivers.all()].flatMap(([id, driver]) => (conversation && driver === conversation ? id : []));
  if (ids.length === 0) return undefined;
  const runs = await RunReader.use(project, async (reader) => {
    const rows = await stillOpen(ids, reader, drivers);
    return reader.load(rows.filter(needsAgent));
  });
  const held = runs?.filter((run) => drivers.hold(run.id, placeOf(run))) ?? [];
  if (held.length === 0) return undefined;
  return { decision: 'block', reason: `Your Stepchart run is not finished. ${ADVICE}\n\n${describeRuns(held)}` };
}

/** After a command, such as the tests, the next instruction follows at once, and somebody must be there to take it. */
function needsAgent({ status, awaitsPerson }: RunRow): boolean {
  return status === 'awaiting_result' || (status === 'running' && !awaitsPerson);
}

/** What is open, and not the journal's length: a timer that ticks beside a stuck agent is no progress. */
function placeOf({ snapshot: { state } }: Run): string {
  const steps = openOfKind(state, 'instruction').map(({ node }) => `step ${node.ticket.step}`);
  return (steps.length > 0 ? steps : pendingEffects(state).map(({ node }) => `effect ${node.ticket.id}`)).join('\n');
}
