import { canRun } from '../../project/canRun.js';
import { launcherCommand } from '../../project/launcher.js';
import type { CoreService } from '../CoreService.js';
import type { Run } from '../Run.js';
import { whereIs } from '../workspace.js';
import type { Awaited, OpenApproval } from './view.js';
import { whereWorkWaits } from './whereWorkWaits.js';

/** What keeps an open run from going on, if anything does. */
export function hindranceOf({ project, remote }: CoreService, { id, snapshot }: Run): string | undefined {
  const { closed, state, workspace } = snapshot;
  if (state.outcome) return undefined;
  if (closed) return 'This run is closed. Resume it to go on.';
  if (whereIs(snapshot, project) !== 'gone') return undefined;
  const move = `stepchart resume ${id} --here`;
  return remote
    ? `The run's workspace on the server is gone, so its effects cannot run. Ask whoever runs the server to run, in its new folder: ${move}`
    : `The run's workspace, ${workspace}, is gone, so its effects cannot run. In its new folder, run: ${move}${whereIsCommand()}`;
}

/** Where a run's work waits, if that is on another host. Behind several replicas that is usual, and nothing to act on. */
export function whereaboutsOf({ project, remote }: CoreService, run: Run): string | undefined {
  const notice = whereWorkWaits(run, project);
  return notice && remote
    ? "The run's work is done on another of the team's hosts. If it does not move, ask whoever runs the server to start stepchart worker there."
    : notice;
}

/** What an agent should do while no instruction is open. */
export function adviceOn(service: CoreService, id: string, awaited: readonly Awaited[]): string {
  const wait = 'call sequencer_current with wait_seconds';
  const approval = awaited.find((item) => item.type === 'approval');
  const advice = [
    awaited.some(({ type }) => type === 'effect') &&
      `Stepchart is running a step itself${service.remote ? ', on the server' : ''}. Do not do it for it: ${wait}.`,
    approval &&
      `Step ${approval.step_no} needs a person, and you must not answer it for them. Show the user its text from waiting_for, ` +
        `and ask them to ${wayToDecide(service, id, approval)}. Then ${wait}.`,
  ].filter(Boolean);
  if (advice.length > 0) return advice.join(' ');
  if (awaited.length === 0)
    return 'The chart shows no way on from here, and nothing more is asked. End the run with sequencer_close.';
  return awaited.some(({ type }) => type === 'event')
    ? `The run waits for an event in waiting_for. Once it has happened, report it with sequencer_send; or ${wait}.`
    : `The run waits for a timer. Nothing is asked of you until then: ${wait}, or come back later.`;
}

function wayToDecide({ remote }: CoreService, id: string, { choices }: OpenApproval): string {
  const commands = `stepchart approve ${id}${choices ? ' --choice CHOICE' : ''} (or: stepchart reject ${id})`;
  return remote
    ? `decide at ${remote.origin}/#/runs/${id} with a token of their own that approves, which they must not give to you; ` +
        `or to run in a terminal on the server: ${commands}`
    : `run in a terminal: ${commands}${whereIsCommand()}`;
}

/** A plugin, or an install in one project, puts no command on the PATH. */
function whereIsCommand(): string {
  return canRun('stepchart', process.cwd()) ? '' : ` (where "stepchart" is not found, put ${launcherCommand} for it)`;
}
