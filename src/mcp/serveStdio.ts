import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import type { Project } from '../project/Project.js';
import { createServer } from './createServer.js';
import { LineTransport } from './LineTransport.js';
import type { Toolbox } from './Toolbox.js';

/** Timers and lapsed effects need no call, so the runs are opened soon anyway: once the handshake has had its turn. */
const OPEN_AFTER_MS = 300;

/** Serves MCP on standard input until that ends or `stop` aborts. */
export async function serveStdio(project: Project, write: (text: string) => void, stop: AbortSignal): Promise<void> {
  // A step leaves only short-lived garbage. Letting V8's young heap grow would cost 50 MB, and cache misses on every step.
  setFlagsFromString('--semi-space-growth-factor=1');
  let toolbox: Promise<Toolbox> | undefined;
  const open = (): Promise<Toolbox> => {
    toolbox ??= import('./Toolbox.js').then(({ Toolbox }) => new Toolbox(project));
    return toolbox;
  };
  const calls = new Set<Promise<unknown>>();
  const server = createServer((use) => {
    const reply = open().then(use);
    const forget = (): void => void calls.delete(reply);
    calls.add(reply);
    reply.then(forget, forget);
    return reply;
  });

  const opening = setTimeout(() => open().catch(() => {}), OPEN_AFTER_MS);
  await server.connect(new LineTransport(process.stdin, write));
  await new Promise((resolve) => {
    // The SDK takes no notice of the end of input, and for some clients that is the only goodbye.
    process.stdin.once('end', resolve).once('error', resolve);
    stop.addEventListener('abort', resolve);
    if (stop.aborted || !process.stdin.readable) resolve(undefined);
  });

  clearTimeout(opening);
  await nextTurn();
  const opened = await toolbox?.catch(() => undefined);
  opened?.stopWaiting();
  await Promise.allSettled(calls);
  await nextTurn();
  await opened?.close();
}
