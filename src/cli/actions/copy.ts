import { type Copied, copyRuns } from '../../runs/copy/copyRuns.js';
import { type NamedStore, openStore } from '../../runs/copy/openStore.js';
import { findId } from '../../runs/resolveId.js';
import { count } from '../../values/count.js';
import { StepchartError } from '../../values/StepchartError.js';
import { formatCopy } from '../format/formatCopy.js';
import type { Invocation } from '../Invocation.js';

export async function copyBetween(
  call: Invocation,
  prefixes: readonly string[],
  options: { readonly from?: string; readonly to?: string },
): Promise<void> {
  // Not quoted, since the likely mistake is a URL with its password.
  if (!prefixes.every((prefix) => /^[\da-f]{1,16}$/i.test(prefix)))
    throw new StepchartError('InvalidArgument', 'An argument is no id of a run. Name a store with --to or --from.');
  const { project } = call.service;
  const source = await openStore(project, '--from', options.from);
  let target: NamedStore | undefined;
  try {
    const ids = prefixes.length > 0 ? await idsIn(source, prefixes) : undefined;
    target = await openStore(project, '--to', options.to);
    // Two URLs that differ only in their query may lead to two databases.
    const isSame = source.name === target.name && !`${options.from}${options.to}`.includes('?');
    if (isSame)
      throw new StepchartError('InvalidArgument', `Source and target are both ${source.name}. Give --from and --to.`);

    const runs: Copied[] = [];
    for await (const run of copyRuns(source.store, target.store, ids)) runs.push(run);
    const ok = runs.every(({ outcome }) => outcome !== 'refused');
    if (!ok) process.exitCode = 1;
    call.print({ ok, from: source.name, to: target.name, runs, notice: noticeOn(runs) }, formatCopy);
  } finally {
    await Promise.all([source.store.close(), target?.store.close()]);
  }
}

async function idsIn({ store, name }: NamedStore, prefixes: readonly string[]): Promise<string[]> {
  const ids: string[] = [];
  for (const prefix of prefixes) {
    const id = await findId(store, prefix);
    if (!id) throw new StepchartError('NotFound', `There is no run ${prefix} in ${name}. Nothing was copied.`);
    ids.push(id);
  }
  return ids;
}

function noticeOn(runs: readonly Copied[]): string | undefined {
  const open = runs.filter(({ state, outcome }) => state === 'open' && outcome !== 'skipped' && outcome !== 'refused');
  if (open.length === 0) return undefined;
  return (
    `${count(open.length, 'run')} ${open.length === 1 ? 'is' : 'are'} now open in both stores. Serve only one: a server or worker on each would do their ` +
    'effects twice. To move, stop all on the source, copy again for what is new, and only then start them on the target.'
  );
}
