import { isAbsolute } from 'node:path';
import { fieldsOf, isRecord, type Json, type JsonObject, type JsonPath } from '../../values/json.js';
import type { Change } from './Change.js';
import { ClientSettings } from './ClientSettings.js';
import type { Client, Scope } from './clients.js';
import { Receipt } from './Receipt.js';

/** Keys that say how to reach a server, and would contradict ours. */
const OTHER_WAYS = ['url', 'httpUrl', 'type', 'cwd'];

function pathOf({ serversKey }: Client): JsonPath {
  return [serversKey, 'stepchart'];
}

/** The client's entry named stepchart, whoever wrote it. Throws BadFile. */
export function readServer(client: Client): Json | undefined {
  return new ClientSettings(client.serversFile).get(pathOf(client));
}

/** Whether `install` wrote an entry, for this scope. Node or Stepchart may have moved since. */
export function isInstalled(entry: Json | undefined, client: Client): boolean {
  if (!isRecord(entry) || !Array.isArray(entry.args)) return false;
  const [script, verb] = entry.args;
  const projectOf = ({ env }: Record<string, unknown>): unknown => fieldsOf(env).STEPCHART_DEFAULT_PROJECT;
  const isOurCommand =
    [entry.command, script].every((path) => isAbsolute(String(path))) && /stepchart\.js$/.test(script);
  return isOurCommand && verb === 'serve' && projectOf(entry) === projectOf(client.entry);
}

/** Keeps what the user added to an entry that is there, such as a timeout, variables or the sandbox. */
export function addServer(client: Client, scope: Scope, sandbox: boolean): Change[] {
  const [settings, path] = [new ClientSettings(client.serversFile), pathOf(client)];
  const receipt = new Receipt(scope, client.serversFile);
  const old = settings.get(path);
  const isOurs = isInstalled(old, client);
  if (!isOurs) {
    receipt.replaced = old;
    receipt.remains = settings.remainsAt(path);
  }

  const kept = Object.fromEntries(Object.entries(recordOf(old)).filter(([key]) => isOurs || !OTHER_WAYS.includes(key)));
  const { STEPCHART_DEFAULT_PROJECT: _, ...ownVariables } = recordOf(kept.env);
  const env = { ...ownVariables, ...recordOf(client.entry.env) };
  const hasSandbox = sandbox || [kept.args].flat().includes('--sandbox');
  const args = [client.entry.args ?? [], hasSandbox ? '--sandbox' : []].flat();
  settings.set(path, { ...kept, ...client.entry, args, ...((kept.env || client.entry.env) && { env }) });
  return [receipt.saving(), settings.change()];
}

export function removeServer(client: Client, scope: Scope): Change[] {
  const [settings, path] = [new ClientSettings(client.serversFile), pathOf(client)];
  const receipt = new Receipt(scope, client.serversFile);
  const { file } = settings;
  const old = settings.get(path);
  if (old !== undefined && !isInstalled(old, client))
    return [{ file, text: file.text, keptBecause: 'its stepchart entry was written by hand, or for another scope' }];
  if (old !== undefined) {
    settings.set(path, receipt.replaced);
    settings.prune(path, receipt.remains);
  }
  return [settings.change(), receipt.deletion()];
}

function recordOf(value: Json | undefined): JsonObject {
  return fieldsOf(value) as JsonObject;
}
