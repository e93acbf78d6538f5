// The process that SpanRelay starts. Each line of its input names a run and one of its entries.
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Project } from '../../project/Project.js';
import { systemClock } from '../../runs/Clock.js';
import { Ledger } from '../../runs/journal/Ledger.js';
import { storeOf } from '../../runs/Service.js';
import { messageOf } from '../../values/text.js';
import { Collector } from './Collector.js';
import type { Span } from './Span.js';
import { Traces } from './Traces.js';

const GATHER_MS = 100;
/** How long it may outlive its input. */
const GRACE_MS = 30_000;
/** Less than the SDK queues, and than collectors take in one request. */
const BATCH = 200;

const [exporterPackage = '', projectJson = ''] = process.argv.slice(2);
const project: Project = { ...JSON.parse(projectJson), databaseUrl: process.env.STEPCHART_DATABASE_URL };
const collector = new Collector(new (await import(exporterPackage)).OTLPTraceExporter());
const store = storeOf(project);
const traces = new Traces({ project, store, ledger: new Ledger(store, systemClock) });
const waiting = new Map<string, Set<number>>();
let sending: Promise<void> | undefined;
let hasComplained = false;

function complain(error: unknown): void {
  const cause = [error].flat().map(messageOf).join(' ') || 'it cannot be reached';
  if (!hasComplained) console.error(`some spans did not reach the collector: ${cause}. Runs go on as usual.`);
  hasComplained = true;
}

async function sendWaiting(): Promise<void> {
  await sleep(GATHER_MS);
  const spans: Span[] = [];
  const flush = (): Promise<void> => collector.send(spans.splice(0)).catch(complain);
  for (const [runId, seqs] of waiting) {
    waiting.delete(runId);
    try {
      // Opening the store would make anew a folder that has been removed meanwhile.
      if (!project.databaseUrl && !existsSync(project.stateFolder)) continue;
      for await (const span of traces.spansOf(runId, seqs)) if (spans.push(span) >= BATCH) await flush();
    } catch (error) {
      complain(error);
    }
  }
  await flush();
  sending = waiting.size > 0 ? sendWaiting() : undefined;
}

process.stderr.on('error', () => {});
for await (const line of createInterface({ input: process.stdin })) {
  const [runId = '', seq] = line.split(' ');
  waiting.set(runId, (waiting.get(runId) ?? new Set<number>()).add(Number(seq)));
  sending ??= sendWaiting();
}
setTimeout(() => process.exit(), GRACE_MS);
while (sending) await sending;
await store.close();
process.exit();
