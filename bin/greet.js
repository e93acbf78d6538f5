import { createRequire } from 'node:module';
import { fixedResult, isHandshake, METHOD_NOT_FOUND, parse, protocolVersions, replayOf, send } from './handshake.js';

/** @typedef {import('./handshake.js').Message} Message */

/** A server has timers to fire even if its client says nothing. */
const PATIENCE_MS = 100;

/**
 * Answers a client's opening, up to `tools/list`, since loading the server takes longer than starting Node does.
 * It resolves when it is the server's turn, which then finds the handshake and all that was not answered in its input.
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export function greet(args) {
  const { stdin, stdout } = process;
  /** @type {Message[]} */
  const handshake = [];
  return new Promise((resolve) => {
    if (!hasProject(args)) return resolve();
    const patience = setTimeout(handOver, PATIENCE_MS);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
      process.once(signal, () => process.listenerCount(signal) > 0 || process.exit(0));
    stdout.on('error', () => {});
    stdin.on('data', take).once('end', handOver).once('error', handOver);

    /** @param {Buffer} chunk */
    function take(chunk) {
      const lines = chunk.toString().split('\n');
      const messages = lines.slice(0, -1).map(parse);
      if (lines.at(-1) !== '' || !messages.every(isOpening)) return handOver(chunk);
      for (const message of messages) {
        if (isHandshake(message)) handshake.push(message);
        const result = fixedResult(message);
        if ('id' in message) send(result ? { id: message.id, result } : { id: message.id, error: METHOD_NOT_FOUND });
      }
      if (messages.some(({ method }) => method === 'tools/list')) handOver();
    }

    /** @param {unknown} [unanswered] */
    function handOver(unanswered) {
      clearTimeout(patience);
      stdin.pause().off('data', take).off('end', handOver).off('error', handOver);
      if (Buffer.isBuffer(unanswered)) stdin.unshift(unanswered);
      if (stdin.readable) stdin.unshift(replayOf(handshake));
      resolve();
    }
  });
}

/**
 * Whatever is unusual is left to the server, which knows what to say of it.
 * @param {Message | undefined} message
 * @returns {message is Message}
 */
function isOpening(message) {
  const { id, method = '', params } = message ?? {};
  if (id === undefined) return method === 'notifications/initialized';
  if (typeof id !== 'string' && !Number.isInteger(id)) return false;
  if (params?.cursor) return false;
  if (method !== 'initialize') return ['ping', 'tools/list', 'server/discover'].includes(method);
  return protocolVersions.includes(`${params?.protocolVersion}`) && Boolean(params?.capabilities && params.clientInfo);
}

/**
 * A project that is not there fails the start, and a client should see that fail before the handshake.
 * @param {string[]} args
 */
function hasProject(args) {
  const at = args.findLastIndex((arg) => /^--project(=|$)/.test(arg));
  const named = at < 0 ? process.env.CLAUDE_PROJECT_DIR : args[at]?.slice('--project='.length) || args[at + 1];
  return !named || createRequire(import.meta.url)('node:fs').existsSync(`${named}/.`);
}
