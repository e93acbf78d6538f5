import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Browser } from 'playwright-core';
import type { Bench } from '../Bench.js';
import { findBrowser, launchBrowser } from '../browser.js';
import { environmentIn, launcher } from '../processes/places.js';
import { startRun, startServer } from '../processes/server.js';
import { type Findings, ratioRow, skipped } from '../report/Row.js';
import { storeRuns } from '../storeRuns.js';
import { repeat } from '../timing.js';

declare const document: { querySelector(selector: string): unknown };

const [FEW, MANY] = [100, 10_000];

/** A database, the view of it to open, and what stands on the page once that is open and once it is complete. */
interface Scene {
  readonly folder: string;
  readonly view: string;
  readonly marks: readonly string[];
}

async function listScene(folder: string, runs: number): Promise<Scene> {
  await storeRuns(folder, runs);
  return { folder, view: '#/runs', marks: ['tbody tr:nth-child(50)'] };
}

async function runScene(folder: string, entries: number): Promise<Scene> {
  const server = await startServer(folder);
  const { id, step } = await startRun(server);
  await repeat(step, entries - 1);
  await server.stop();
  const marks = ['.split:has(.is-active):has(.entry:nth-child(50))', 'main:has(.is-taken):has(.facts .good)'];
  return { folder, view: `#/runs/${id}`, marks };
}

/** In a new inspector and a new browser profile. The inspector has had a second, as it has before a person clicks. */
async function timeOpening(browser: Browser, { folder, view, marks }: Scene): Promise<number[]> {
  const args = [launcher, 'inspect', '--port', '0'];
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

export async function inspector(bench: Bench): Promise<Findings> {
  const executable = findBrowser();
  if (!executable) return skipped('The inspector', 'no Chromium was found; set STEPCHART_BROWSER');
  const browser = await launchBrowser(executable);
  /** Gives the rounds of a mark. */
  async function compare(sceneOf: typeof listScene): Promise<(mark: number) => { ours: number; base: number }[]> {
    const [large, small] = [await sceneOf(bench.folder(), MANY), await sceneOf(bench.folder(), FEW)];
    const rounds = await bench.rounds(3, async () => [
      await timeOpening(browser, large),
      await timeOpening(browser, small),
    ]);
    return (mark) => rounds.map(([ours, base]) => ({ ours: Number(ours?.[mark]), base: Number(base?.[mark]) }));
  }
  try {
    const [list, run] = [await compare(listScene), await compare(runScene)];
    return {
      rows: [
        ratioRow('The inspector opens a list of 10,000 runs', list(0), { base: '100 runs', atMost: 2 }),
        ratioRow('It opens a run of 10,000 entries', run(0), { base: '100 entries', atMost: 2 }),
        ratioRow('And has drawn its path and verified its chain', run(1), { base: '100 entries' }),
      ],
    };
  } finally {
    await browser.close();
  }
}
