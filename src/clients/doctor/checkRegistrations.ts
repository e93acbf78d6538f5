import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { canRun } from '../../project/canRun.js';
import { launcher } from '../../project/launcher.js';
import type { Project } from '../../project/Project.js';
import { BadFile } from '../../project/readText.js';
import { fieldsOf, isRecord, type Json } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { ClientSettings } from '../install/ClientSettings.js';
import { type Client, claudeFolder, clients, type Scope, scopeOf } from '../install/clients.js';
import { hasHooks } from '../install/hookEntries.js';
import { isInstalled, readServer } from '../install/serverEntry.js';
import { skillPath } from '../install/skillFile.js';
import { type Finding, failed, ok, warning } from './Check.js';

/** Reads each client's settings. It runs nothing that they name, since a project's may have come with a clone. */
export function checkRegistrations(project: Project, env: NodeJS.ProcessEnv): Finding[] {
  const scopes = [false, true].map((global) => scopeOf(project, { global }, env));
  const findings = Object.entries(clients).flatMap(([name, describe]) => {
    const places = scopes.map((scope) => ({ scope, client: describe(scope) }));
    const isOneFile = new Set(places.map(({ client }) => client.serversFile)).size === 1;
    if (!isOneFile) return places.flatMap(({ client, scope }) => unlessBroken(() => checkClient(name, client, scope)));
    // Codex has one entry, which is for one scope or the other.
    return unlessBroken(() => {
      const place = places.find(({ client }) => isInstalled(readServer(client), client)) ?? places[0];
      return place ? checkClient(name, place.client, place.scope) : [];
    });
  });
  findings.push(...scopes.flatMap((scope) => unlessBroken(() => checkPlugin(scope))));
  const advice = 'Run: stepchart install claude (or codex, gemini, cursor)';
  return findings.length > 0 ? findings : [warning('Stepchart is registered with no client here.', advice)];
}

function unlessBroken(look: () => Finding[]): Finding[] {
  try {
    return look();
  } catch (error) {
    if (error instanceof BadFile) return [failed(error.message, 'Fix that file, so that its client can read it.')];
    throw error;
  }
}

function checkClient(name: string, client: Client, scope: Scope): Finding[] {
  const entry = readServer(client);
  if (entry === undefined) return [];
  const where = `${name}, in ${client.serversFile}`;
  const again = `Run: stepchart install ${name}${scope.isGlobal ? ' --global' : ''}`;
  const missing = missingIn(entry, scope);
  if (missing !== undefined) return [failed(`${where}, names ${quote(missing)}, which is not there.`, again)];
  const { enabled, disabled } = fieldsOf(entry);
  if (enabled === false || disabled === true) return [warning(`${where}, is turned off.`, 'Turn it on in that file.')];
  const differences = isInstalled(entry, client) ? differencesFromInstall(entry, client, scope) : [];
  return [differences.length > 0 ? warning(`${where}, ${differences.join(', and ')}.`, again) : ok(where)];
}

/** How a registration that `install` made differs from the one that it would make now. */
function differencesFromInstall(entry: Json, client: Client, { project }: Scope): string[] {
  const { args } = fieldsOf(entry);
  const stateFolderOf = (server: Json): unknown => fieldsOf(fieldsOf(server).env).AGENT_SEQUENCER_STATE_DIR;
  const namesDatabase = (server: Json): boolean => JSON.stringify(server).includes('STEPCHART_DATABASE_URL');
  const wanted = client.entry;
  const differences: string[] = [];
  if (Array.isArray(args) && args[0] !== launcher) differences.push(`starts another copy of Stepchart, ${args[0]}`);
  if (stateFolderOf(wanted) && stateFolderOf(wanted) !== stateFolderOf(entry))
    differences.push('keeps its runs in another folder than this shell');
  if (project.databaseUrl && namesDatabase(wanted) && !namesDatabase(entry))
    differences.push('is not given STEPCHART_DATABASE_URL, so it keeps its runs in SQLite');
  if (!existsSync(skillPath(client))) differences.push('has no skill');
  if (client.hooksFile && !hasHooks(client.hooksFile)) differences.push('has no hooks that lead to this install');
  return differences;
}

/** The command, script or project folder of an entry that does not exist. What the client would expand is passed over. */
function missingIn(entry: Json, { project, env }: Scope): string | undefined {
  if (!isRecord(entry)) return JSON.stringify(entry);
  if (entry.url || entry.httpUrl) return undefined;
  const command = String(entry.command ?? '');
  if (!command.includes('${') && !canRun(command, project.folder, env)) return command;
  const args = Array.isArray(entry.args) ? entry.args.map(String) : [];
  const paths = args.filter(
    (arg, index) => !arg.includes('${') && (/\.[cm]?js$/.test(arg) || args[index - 1] === '--project'),
  );
  return paths.find((path) => !existsSync(resolve(project.folder, path)));
}

function checkPlugin(scope: Scope): Finding[] {
  const file = join(claudeFolder(scope), 'settings.json');
  const isOn = new ClientSettings(file).get(['enabledPlugins', 'stepchart@stepchart']) === true;
  return isOn ? [ok(`claude, as a plugin, in ${file}`)] : [];
}
