import { launcherCommand } from '../../project/launcher.js';
import { isRecord, type JsonObject, type JsonPath } from '../../values/json.js';
import type { Change } from './Change.js';
import { ClientSettings } from './ClientSettings.js';
import type { Scope } from './clients.js';
import { Receipt } from './Receipt.js';

type Hook = { readonly event: string; readonly name: string; readonly group: JsonObject };

/** The same as in the plugin's hooks/hooks.json. */
const hooks: readonly Hook[] = [
  { event: 'SessionStart', name: 'session-start', group: { matcher: 'compact|resume' } },
  { event: 'Stop', name: 'stop', group: {} },
];
const TIMEOUT_SECONDS = 10;

/** Claude Code gives the command to a POSIX shell, on Windows too. */
function commandOf({ name }: Hook): string {
  return `${launcherCommand} hook ${name}`;
}

/** Where an install's hook is, though Node or Stepchart may have moved since. */
function find(settings: ClientSettings, { event, name }: Hook): JsonPath | undefined {
  for (let index = 0; settings.get(['hooks', event, index]) !== undefined; index++) {
    const members = settings.get(['hooks', event, index, 'hooks']);
    const isOurs = (hook: unknown): boolean =>
      isRecord(hook) && `${hook.command}`.endsWith(`stepchart.js' hook ${name}`);
    const position = Array.isArray(members) ? members.findIndex(isOurs) : -1;
    if (position >= 0) return ['hooks', event, index, 'hooks', position];
  }
  return undefined;
}

/** Whether both hooks are registered, and lead to this install. Throws BadFile. */
export function hasHooks(file: string): boolean {
  const settings = new ClientSettings(file);
  return hooks.every((hook) => {
    const path = find(settings, hook);
    return path && settings.get([...path, 'command']) === commandOf(hook);
  });
}

export function addHooks(file: string, scope: Scope): Change[] {
  const [settings, receipt] = [new ClientSettings(file), new Receipt(scope, file)];
  if (!hooks.some((hook) => find(settings, hook)))
    receipt.remains = settings.remainsAt(...hooks.map(({ event }) => ['hooks', event, 0]));
  for (const hook of hooks) {
    const [path, command] = [find(settings, hook), commandOf(hook)];
    const groups = settings.get(['hooks', hook.event]);
    const end = ['hooks', hook.event, Array.isArray(groups) ? groups.length : 0];
    if (path) settings.set([...path, 'command'], command);
    else settings.set(end, { ...hook.group, hooks: [{ type: 'command', command, timeout: TIMEOUT_SECONDS }] });
  }
  return [receipt.saving(), settings.change()];
}

export function removeHooks(file: string, scope: Scope): Change[] {
  const [settings, receipt] = [new ClientSettings(file), new Receipt(scope, file)];
  for (const hook of hooks) {
    const path = find(settings, hook);
    if (!path) continue;
    const group = path.slice(0, 3);
    const isAlone = settings.get([...group, 'hooks', 1]) === undefined;
    settings.set(isAlone ? group : path, undefined);
    if (isAlone) settings.prune(group, receipt.remains);
  }
  return [settings.change(), receipt.deletion()];
}
