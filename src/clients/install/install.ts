import { structuredPatch } from 'diff';
import { BadFile } from '../../project/readText.js';
import { StepchartError } from '../../values/StepchartError.js';
import type { Change } from './Change.js';
import { type Client, type ClientName, clients, type Scope } from './clients.js';
import { addHooks, removeHooks } from './hookEntries.js';
import { addServer, removeServer } from './serverEntry.js';
import { addSkill, removeSkill } from './skillFile.js';

interface Touched {
  readonly file: string;
  readonly action: 'created' | 'updated' | 'deleted' | 'unchanged' | 'kept';
  /** Why it was kept. */
  readonly reason?: string;
  /** In a dry run, the lines of a settings file that would change. */
  readonly diff?: string;
}

export interface Installed {
  readonly ok: true;
  readonly client: ClientName;
  readonly dry_run: boolean;
  readonly files: readonly Touched[];
  readonly notes: readonly string[];
}

/** Registers Stepchart with a client, or takes that back. If one of the files is broken, none is touched. */
export function install(
  name: ClientName,
  scope: Scope,
  { dryRun = false, remove = false, sandbox = false } = {},
): Installed {
  const client = clients[name](scope);
  let saved = 0;
  try {
    const changes = remove ? removals(client, scope) : additions(client, scope, sandbox);
    const due = changes.filter(({ file, text }) => text !== file.text);
    for (const { file } of due) file.checkWritable();
    for (const { file, text, isReceipt } of dryRun ? [] : due) {
      file.save(text, file.path.startsWith(scope.base) && !isReceipt ? scope.base : scope.home, isReceipt);
      saved++;
    }
    const files = changes.filter(({ isReceipt }) => !isReceipt).map((change) => report(change, dryRun));
    return { ok: true, client: name, dry_run: dryRun, files, notes: remove || dryRun ? [] : [client.nextStep] };
  } catch (error) {
    if (!(error instanceof BadFile)) throw error;
    const state = saved === 0 ? 'Nothing was changed.' : 'The files before it were changed.';
    throw new StepchartError('InvalidArgument', `${error.message} ${state} Fix that, and run this again.`);
  }
}

function additions(client: Client, scope: Scope, sandbox: boolean): Change[] {
  return [
    ...addServer(client, scope, sandbox),
    ...(client.hooksFile ? addHooks(client.hooksFile, scope) : []),
    addSkill(client),
  ];
}

function removals(client: Client, scope: Scope): Change[] {
  const hooks = client.hooksFile ? removeHooks(client.hooksFile, scope) : [];
  return [...removeServer(client, scope), ...hooks, removeSkill(client, scope)];
}

function report({ file: { path, text: old }, text, keptBecause }: Change, dryRun: boolean): Touched {
  if (keptBecause) return { file: path, action: 'kept', reason: keptBecause };
  if (text === old) return { file: path, action: 'unchanged' };
  const action = old === undefined ? 'created' : text === undefined ? 'deleted' : 'updated';
  if (!dryRun || path.endsWith('.md')) return { file: path, action };
  // No lines of context: those of other servers may hold keys.
  const { hunks } = structuredPatch('', '', old ?? '', text ?? '', '', '', { context: 0 });
  const lines = hunks.flatMap((hunk) => hunk.lines).filter((line) => !line.startsWith('\\'));
  return { file: path, action, diff: lines.map((line) => line.trimEnd()).join('\n') };
}
