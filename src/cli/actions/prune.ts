import { createInterface } from 'node:readline/promises';
import type { RunRow } from '../../../persistence/Store.js';
import { prunable, prune } from '../../runs/repair/prune.js';
import { count } from '../../values/count.js';
import { StepchartError } from '../../values/StepchartError.js';
import { shortTime } from '../format/shortTime.js';
import { table } from '../format/table.js';
import type { Invocation } from '../Invocation.js';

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
    return dryRun
      ? `${formatRows(runs)}\n${count(runs.length, 'run')} would be deleted.`
      : `Deleted ${count(runs.length, 'run')}.`;
  });
}

async function confirm(runs: readonly RunRow[]): Promise<void> {
  if (!process.stdin.isTTY) {
    throw new StepchartError(
      'InvalidArgument',
      `This would delete ${count(runs.length, 'run')}, and there is no terminal to ask. Look with --dry-run, then pass --yes.`,
    );
  }
  console.error(formatRows(runs));
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    terminal.once('close', () => resolve(''));
    terminal.question(`Delete ${count(runs.length, 'run')} for good? [y/N] `).then(resolve, () => resolve(''));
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
