import { join } from 'node:path';
import { execa } from 'execa';
import { packageFolder } from '../../project/installation.js';
import type { Project } from '../../project/Project.js';
import { isRecord, tryParseJson } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { type Finding, ok } from './Check.js';

/** As long as Codex, the least patient client, waits. */
const TIMEOUT_MS = 10_000;

const clientInfo = { name: 'stepchart-doctor', version: '1' };
const messages = [
  { id: 1, method: 'initialize', params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo } },
  { method: 'notifications/initialized' },
  { id: 2, method: 'tools/list' },
];

/** Starts a server as a client would. It goes past the launcher, whose stand-in would answer for a broken install. */
export async function checkHandshake({ folder }: Project, env: NodeJS.ProcessEnv): Promise<Finding[]> {
  const input = messages.map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`).join('');
  const args = [join(packageFolder, 'dist', 'cli.js'), 'serve', '--project', folder];
  const options = { input, env, extendEnv: false, timeout: TIMEOUT_MS, reject: false, lines: true } as const;
  const { stdout, stderr, timedOut, durationMs } = await execa(process.execPath, args, options);

  const stray = stdout.find((line) => !isRecord(tryParseJson(line)));
  if (stray !== undefined)
    throw new Error(`The server printed ${quote(stray)}, which is not MCP. Look at NODE_OPTIONS.`);
  const tools = stdout.map((line) => JSON.parse(line)).find(({ id }) => id === 2)?.result?.tools;
  if (Array.isArray(tools))
    return [ok(`the server offered ${tools.length} tools, and ended, in ${Math.round(durationMs)} ms`)];
  const cause = timedOut ? `within ${TIMEOUT_MS / 1000} seconds` : `and said ${quote(stderr.join(' '))}`;
  throw new Error(`The server did not answer, ${cause}.`);
}
