import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Browser } from 'playwright-core';
import { packageFolder } from '../src/project/installation.js';
import type { Compared } from './measure.js';
import { environmentIn, startServer, viewIn } from './Peer.js';

declare const document: { querySelector(selector: string): unknown };

const [FEW, MANY] = [100, 10_000];

/** A database, the view of it to open, and what stands on the page once that is open and once it is complete. */
interface Scene {
  readonly folder: string;
  readonly view: string;
  readonly marks: readonly string[];
}

export interface InspectorRound {
  readonly list: Compared;
  readonly run: Compared;
  /** Until the path is drawn and the chain verified too. */
  readonly verified: Compared;
}

async function sceneOf(root: string, runs: number, entries: number): Promise<Scene> {
  const folder = mkdtempSync(join(root, 'scene-'));
  const server = startServer(folder);
  await server.handshake();
  let id = '';
  for (let run = 0; run < runs; run++) {
    id = viewIn(await server.callTool('start', { program: 'notes' })).instance_id;
    for (let step = 1; step < entries; step++)
      viewIn(await server.callTool('next', { instance_id: id, for_step_no: step, result: { note: `Note ${step}.` } }));
  }
  await server.stop();
  return runs > 1
    ? { folder, view: '#/runs', marks: ['tbody tr:nth-child(50)'] }
    : {
        folder,
        view: `#/runs/${id}`,
        marks: ['.split:has(.is-active):has(.entry:nth-child(50))', 'main:has(.is-taken):has(.facts .good)'],
      };
}

/** In a new inspector and a new browser profile. The inspector has had a second, as it has before a person clicks. */
async function timeOpening(browser: Browser, { folder, view, marks }: Scene): Promise<number[]> {
  const args = [join(packageFolder, 'bin', 'stepchart.js'), 'inspect', '--port', '0', '--project', folder];
  const inspector = spawn(process.execPath, args, { env: environmentIn(folder), stdio: ['ignore', 'pipe', 'ignore'] });
  const [url] = await once(createInterface({ input: inspector.stdout }), 'line');
  const page = await browser.newPage();
  try {
    await page.waitForTimeout(1000);
    await page.goto(`${url}${view}`, { waitUntil: 'commit' });
    const times: number[] = [];
    for (const mark of marks) {
      // A string would be evaluated anew at each look, which the page's Content-Security-Policy forbids.
      const time = await page.waitForFunction((part) => document.querySelector(part) && performance.now(), mark);
      times.push(Number(await time.jsonValue()));
    }
    return times;
  } finally {
    await page.close();
    inspector.kill();
    await once(inspector, 'exit');
  }
}

/** Fills four databases, and gives a function that opens each once. */
export async function prepareInspector(root: string, browser: Browser): Promise<() => Promise<InspectorRound>> {
  const lists = [await sceneOf(root, MANY, 1), await sceneOf(root, FEW, 1)];
  const runs = [await sceneOf(root, 1, MANY), await sceneOf(root, 1, FEW)];
  async function compare([large, small]: readonly Scene[]): Promise<Compared[]> {
    const [times, baseTimes] = [await timeOpening(browser, large as Scene), await timeOpening(browser, small as Scene)];
    return times.map((ms, index) => ({ ms, baseMs: baseTimes[index] as number }));
  }
  return async () => {
    const [list, run, verified] = [...(await compare(lists)), ...(await compare(runs))];
    return { list, run, verified } as InspectorRound;
  };
}
