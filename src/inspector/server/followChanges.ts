import { statSync } from 'node:fs';
import type { SSEStreamingApi } from 'hono/streaming';
import { sha256 } from '../../values/sha256.js';
import { messageOf } from '../../values/text.js';
import { HEARTBEAT_MS, type Pulse } from '../api.js';
import type { Inspector } from '../Inspector.js';

/** Changes by other processes can only be seen by looking. */
const POLL_MS = 200;

/** Tells the page of each change, and now and then that there is none, so that it notices a lost connection. */
export async function followChanges(inspector: Inspector, stream: SSEStreamingApi, ofFiles: boolean): Promise<void> {
  let [told, toldAt] = ['', 0];
  while (!stream.aborted && !inspector.stop.aborted) {
    const data = JSON.stringify(await pulseOf(inspector, ofFiles));
    if (data !== told || performance.now() - toldAt > HEARTBEAT_MS) {
      [told, toldAt] = [data, performance.now()];
      await stream.writeSSE({ data });
    }
    await stream.sleep(POLL_MS);
  }
}

export async function pulseOf(inspector: Inspector, ofFiles: boolean): Promise<Pulse> {
  const markOf = (error: unknown): string => sha256(messageOf(error));
  const runs = `${await inspector.service.store.readRevision().catch(markOf)} ${inspector.watchSettings()}`;
  return { runs, files: ofFiles ? await revisionOfFiles(inspector).catch(markOf) : undefined };
}

/** A comment changes no bundle, but it moves the lines that findings name, so the files' times count too. */
async function revisionOfFiles({ service: { catalog } }: Inspector): Promise<string> {
  const readings = (await catalog.readAll()).map(({ file, program, problem }) => [
    file,
    statSync(file, { throwIfNoEntry: false })?.mtimeMs,
    program?.bundle.hash ?? problem,
  ]);
  return sha256(JSON.stringify(readings));
}
