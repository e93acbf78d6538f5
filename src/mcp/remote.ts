import type { Run } from '../runs/Run.js';
import type { Remote, Visit } from '../runs/remote/Remote.js';
import type { ProgramListing } from '../steps/Host.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import type { tools } from './tools.js';

const AWAY =
  "This server has the programs, settings and workspace of another project than your token's, so it starts no run for you. " +
  "Start runs on your own project's server. Those that exist can be read and answered here.";

/** Throws unless a token may call a tool. It looks at no run, so it tells nothing of one. */
export function checkRight({ name, right, isAtHome }: Remote, tool: (typeof tools)[number]): void {
  if (right !== 'drive' && !tool.annotations.readOnlyHint) {
    throw new StepchartError(
      'Forbidden',
      `The token ${quote(name)} may only ${right === 'read' ? 'read' : 'read, and approve in the inspector'}. ` +
        `Nothing has changed. ${tool.name} needs a token that drives.`,
    );
  }
  if (tool.name === 'sequencer_start' && !isAtHome) throw new StepchartError('Forbidden', AWAY);
}

export async function listForRemote(
  { catalog, remote }: Visit,
  filter?: string,
): Promise<ProgramListing & { notice?: string }> {
  const { programs, problems } = await catalog.list(filter);
  return {
    programs,
    problems: problems.map((one) => ({ ...one, file: remote.hide(one.file), message: remote.hide(one.message) })),
    notice: remote.isAtHome ? undefined : AWAY,
  };
}

/** A notice that comes of a wait is the store's own account of a failure, which names the database. It goes to the log. */
export function keepingFailureBack({ log }: Visit, touched: Run, settled: Run): Run {
  if (settled.notice === undefined || settled.notice === touched.notice) return settled;
  log(settled.notice);
  return {
    ...settled,
    notice: "Your call was taken. Then the server's database failed, so call sequencer_current in a while.",
  };
}
