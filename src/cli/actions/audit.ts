import { resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import type { RunRow } from '../../../persistence/Store.js';
import { type Verification, verify } from '../../runs/journal/verify.js';
import { backup } from '../../runs/repair/backup.js';
import { prunable, prune } from '../../runs/repair/prune.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import { shortTime } from '../format/formatLists.js';
import { table } from '../format/table.js';
import type { Invocation } from '../Invocation.js';
import { color } from '../output.js';

export async function verifyRun(call: Invocation, id: string, head: string | undefined): Promise<void> {
  const verification = await verify(call.service, await call.idOf(id), head);
  if (!verification.ok) process.exitCode = 1;
  call.print(verification, formatVerification);
}

function formatVerification(result: Verification): string {
  if (!result.ok) return `${color.red('Not verified.')} ${plain(result.message)}`;
  const kept = result.head_found_at ? `\nThe hash that you kept is that of entry ${result.head_found_at}.` : '';
  return `${color.green('Verified:')} ${result.entries} entries, the stored state and the pinned program.\nHead: ${result.head}${kept}`;
}

export async function backUp(call: Invocation, file: string): Promise<void> {
  call.print(await backup(call.service, resolve(file)), (copy) => `Wrote ${copy.bytes} bytes to ${plain(copy.file)}.`);
}

interface PruneOptions {
  readonly olderThan: number;
  readonly allProjects?: boolean;
  readonly dryRun?: boolean;
  readonly yes?: boolean;
}

export async function pruneRuns(
  call: Invocation,
  { olderThan, allProjects, dryRun = false, yes }: PruneOptions,
): Promise<void> {
  const found = await prunable(call.service, olderThan, { allProjects });
  if (found.length > 0 && !dryRun && !yes) await confirm(found);
  const runs = dryRun ? found : await prune(call.service, found, call.caller);
  const listed = runs.map(({ id, program, status, updatedAt }) => ({
    instance_id: id,
    program,
    state: status,
    updated_at: updatedAt,
  }));
  call.print({ ok: true, dry_run: dryRun, runs: listed }, () => {
    if (runs.length === 0) return 'No ended run is that old.';
    return dryRun ? `${formatRows(runs)}\n${runs.length} run(s) would be deleted.` : `Deleted ${runs.length} run(s).`;
  });
}

async function confirm(runs: readonly RunRow[]): Promise<void> {
  if (!process.stdin.isTTY) {
    throw new StepchartError(
      'InvalidArgument',
      `This would delete ${runs.length} run(s), and there is no terminal to ask. Look with --dry-run, then pass --yes.`,
    );
  }
  console.error(formatRows(runs));
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    terminal.once('close', () => resolve(''));
    terminal.question(`Delete these ${runs.length} run(s) for good? [y/N] `).then(resolve, () => resolve(''));
  });
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new StepchartError('InvalidArgument', 'Nothing was deleted.');
}

function formatRows(runs: readonly RunRow[]): string {
  return table(runs, [
    { title: 'ID', text: ({ id }) => id },
    { title: 'PROGRAM', text: ({ program }) => program },
    { title: 'STATE', text: ({ status }) => status },
    { title: 'LAST ENTRY', text: ({ updatedAt }) => shortTime(updatedAt) },
    { title: 'PROJECT', text: ({ project }) => project },
  ]);
}
