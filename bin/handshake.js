// What the launcher can say in MCP by itself, before the server is loaded.
import { createRequire } from 'node:module';
import { capabilities, instructions, REPLAY_ID, tools } from '../src/mcp/tools.js';

/**
 * @typedef {{ protocolVersion?: string } & Record<string, unknown>} Params
 * @typedef {{ id?: unknown, method?: string, params?: Params }} Message
 */

/** The newest first. The server must speak each of them. */
export const protocolVersions = ['2025-11-25', '2025-06-18', '2025-03-26', '2024-11-05'];
export const METHOD_NOT_FOUND = { code: -32601, message: 'Method not found' };

/**
 * The words of a command line, without the options that every command takes.
 * @param {string[]} args
 */
export function wordsOf(args) {
  return args.filter(
    (arg, index) => !/^--(watch|json|sandbox|project(=.*)?)$/s.test(arg) && args[index - 1] !== '--project',
  );
}

/** @param {string[]} args */
export function isServingStdio(args) {
  const words = wordsOf(args);
  return args.at(-1) !== '--project' && (words.length === 0 ? !process.stdin.isTTY : words.join(' ') === 'serve');
}

/**
 * The result of a request that needs neither programs nor runs.
 * @param {Message} request
 * @returns {object | undefined}
 */
export function fixedResult({ method, params }) {
  if (method === 'ping') return {};
  if (method === 'tools/list') return { tools };
  if (method !== 'initialize') return undefined;
  const { name, version } = createRequire(import.meta.url)('../package.json');
  const protocolVersion = protocolVersions.find((known) => known === params?.protocolVersion) ?? protocolVersions[0];
  return { protocolVersion, capabilities, serverInfo: { name, version }, instructions };
}

/** @param {Message} message */
export function isHandshake({ method }) {
  return method === 'initialize' || method === 'notifications/initialized';
}

/**
 * The lines that tell the server of a handshake which has been answered already.
 * @param {Message[]} handshake
 */
export function replayOf(handshake) {
  return handshake.map((sent) => `${JSON.stringify('id' in sent ? { ...sent, id: REPLAY_ID } : sent)}\n`).join('');
}

/**
 * @param {string} line
 * @returns {Message | undefined}
 */
export function parse(line) {
  try {
    const message = JSON.parse(line);
    return message.jsonrpc === '2.0' ? message : undefined;
  } catch {
    return undefined;
  }
}

/** @param {object} message */
export function send(message) {
  process.stdout.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
}
