import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { launcher } from '../../project/launcher.js';
import type { Project } from '../../project/Project.js';
import type { JsonObject } from '../../values/json.js';

/** Whom an install is for: one project, or all of a user's. */
export interface Scope {
  readonly project: Project;
  readonly isGlobal: boolean;
  readonly env: NodeJS.ProcessEnv;
  readonly home: string;
  /** The project's folder, or the home folder. */
  readonly base: string;
}

export function scopeOf(project: Project, { global = false } = {}, env = process.env): Scope {
  const home = env.HOME || homedir();
  return { project, isGlobal: global, env, home, base: global ? home : project.folder };
}

/** Where one client keeps its settings, and what it must be told. */
export interface Client {
  readonly serversFile: string;
  readonly serversKey: string;
  readonly entry: JsonObject;
  readonly skillsFolder: string;
  readonly hooksFile?: string;
  /** What is left for the user to do. */
  readonly nextStep: string;
}

export type ClientName = keyof typeof clients;

// A client's PATH may lack Node, or lead to one that the SQLite addon was not built for.
const serve = (...args: string[]): JsonObject => ({ command: process.execPath, args: [launcher, 'serve', ...args] });

export const clients = {
  claude: (scope: Scope): Client => {
    const { isGlobal, env, home, base } = scope;
    const folder = claudeFolder(scope);
    return {
      serversFile: isGlobal ? resolve(env.CLAUDE_CONFIG_DIR || home, '.claude.json') : join(base, '.mcp.json'),
      serversKey: 'mcpServers',
      // The server and the hooks both get Claude Code's own variables, so they agree on the project and the store.
      entry: { type: 'stdio', ...serve(), alwaysLoad: true },
      skillsFolder: join(folder, 'skills'),
      // The hooks name paths of this machine, so they stay out of the file that a team shares.
      hooksFile: join(folder, isGlobal ? 'settings.json' : 'settings.local.json'),
      nextStep: 'Start Claude Code again, and allow the server if it asks.',
    };
  },
  codex: (scope: Scope): Client => {
    const { isGlobal, env, home, base } = scope;
    const names = passedByName(env);
    return {
      // Codex reads a project's own file only once that project is trusted, which is not ours to decide.
      serversFile: resolve(env.CODEX_HOME || join(home, '.codex'), 'config.toml'),
      serversKey: 'mcp_servers',
      entry: {
        ...serve(),
        // That file serves every project, so --project would send them all to this one.
        ...variables(scope, isGlobal ? {} : { STEPCHART_DEFAULT_PROJECT: base }),
        ...(names.length > 0 && { env_vars: names }),
      },
      skillsFolder: join(base, '.agents', 'skills'),
      nextStep: 'Start Codex again. It has one list of servers, so the tools are there in every project.',
    };
  },
  gemini: (scope: Scope): Client => ({
    serversFile: resolve((scope.isGlobal && scope.env.GEMINI_CLI_HOME) || scope.base, '.gemini', 'settings.json'),
    serversKey: 'mcpServers',
    entry: {
      ...(scope.isGlobal ? serve() : serve('--project', scope.base)),
      ...variables(
        scope,
        references(scope, (name) => `$${name}`),
      ),
    },
    skillsFolder: join(scope.base, '.agents', 'skills'),
    nextStep: 'Start Gemini CLI again. It starts servers only in a folder that you trust.',
  }),
  cursor: (scope: Scope): Client => ({
    serversFile: join(scope.base, '.cursor', 'mcp.json'),
    serversKey: 'mcpServers',
    entry: {
      type: 'stdio',
      ...serve('--project', `\${workspaceFolder}`),
      ...variables(
        scope,
        references(scope, (name) => `\${env:${name}}`),
      ),
    },
    skillsFolder: join(scope.base, '.agents', 'skills'),
    nextStep: "Reload Cursor's window, and turn the server on in its MCP settings if it is off.",
  }),
};

export function claudeFolder({ isGlobal, env, base }: Scope): string {
  return resolve((isGlobal && env.CLAUDE_CONFIG_DIR) || join(base, '.claude'));
}

/** The folders that are set now, as absolute paths, since the client may start the server anywhere. */
function variables({ env, project }: Scope, more: Record<string, string>): JsonObject {
  const programs = project.sharedProgramFolders.slice(1, -1).join(delimiter);
  const all = {
    ...(env.AGENT_SEQUENCER_STATE_DIR && { AGENT_SEQUENCER_STATE_DIR: project.stateFolder }),
    ...(programs && { AGENT_SEQUENCER_PROGRAMS_DIR: programs }),
    ...more,
  };
  return Object.keys(all).length > 0 ? { env: all } : {};
}

/** These may hold passwords, so only their names are written. */
function passedByName(env: NodeJS.ProcessEnv): string[] {
  return Object.keys(env)
    .filter(
      (name) =>
        /^(?:OTEL_\w+|STEPCHART_(?:DATABASE_URL|HOST)|PG(?:USER|PASSWORD|PASSFILE|SSLMODE))$/.test(name) && env[name],
    )
    .sort();
}

function references({ env }: Scope, spell: (name: string) => string): Record<string, string> {
  return Object.fromEntries(passedByName(env).map((name) => [name, spell(name)]));
}
