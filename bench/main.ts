import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { findBrowser, launchBrowser } from './browser.js';
import {
  type Compared,
  measureFanOut,
  measureMemory,
  measureReading,
  measureStart,
  measureSteps,
  median,
} from './measure.js';
import { measureCheck } from './measureCheck.js';
import { measureHook } from './measureHook.js';
import { type InspectorRound, prepareInspector } from './measureInspector.js';
import { measureProject } from './measureProject.js';

const ROUNDS = 5;

type Row = readonly [measure: string, figure: string, against: string, target: string, verdict: string];

function ratioRow(measure: string, samples: readonly Compared[], base: string, most?: number): Row {
  const ratios = samples.map(({ ms, baseMs }) => ms / baseMs);
  const time = (values: number[]): string => `${median(values).toFixed(median(values) < 10 ? 2 : 0)} ms`;
  const spread = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)}`;
  const against = `${median(ratios).toFixed(1)} × ${base} of ${time(samples.map(({ baseMs }) => baseMs))} (${spread})`;
  const target = most === undefined ? (['', ''] as const) : ([`${most} ×`, verdict(median(ratios), most)] as const);
  return [measure, time(samples.map(({ ms }) => ms)), against, ...target];
}

function sizeRow(measure: string, bytes: number, most: number): Row {
  const size = (value: number): string =>
    most >= 1e6 ? `${Number((value / 1e6).toPrecision(3))} MB` : `${value} bytes`;
  return [measure, size(bytes), '', size(most), verdict(bytes, most)];
}

function verdict(value: number, most: number): string {
  return value <= most ? 'met' : 'MISSED';
}

async function rounds<T>(measure: () => Promise<T>): Promise<T[]> {
  const samples: T[] = [];
  while (samples.length < ROUNDS) samples.push(await measure());
  return samples;
}

async function measureServer(root: string): Promise<Row[]> {
  const plain = await rounds(() => measureSteps(root));
  const bursts = await rounds(() => measureSteps(root, { stepsPerTurn: 50 }));
  const growing = await rounds(() => measureSteps(root, { grows: true }));
  const starts = await rounds(() => measureStart(root));
  const fans = await rounds(() => measureFanOut(root));
  const checks = await rounds(async () => measureCheck(root, 1));
  const parallelChecks = await rounds(async () => measureCheck(root, 4));
  const stops = await rounds(async () => measureHook(root, 'stop'));
  const sessionStarts = await rounds(async () => measureHook(root, 'session-start'));
  const { toolsBytes, viewBytes } = await measureReading(root);
  return [
    ratioRow('Median step, over 1,000', plain, 'the floor', 3),
    ratioRow('The same, in bursts of 50', bursts, 'the floor', 3),
    ratioRow('Median step, adding 200 bytes each', growing, 'the floor', 5),
    sizeRow('Disk after those steps', Math.max(...growing.map(({ diskBytes }) => diskBytes)), 2e6),
    ratioRow('Start to the answer to tools/list', starts, 'the floor', 3),
    sizeRow('Resident memory after 10,000 steps', await measureMemory(root), 150e6),
    sizeRow('The answer to tools/list', toolsBytes, 5000),
    sizeRow('A view beyond its text and schema', viewBytes, 400),
    ratioRow(
      'A result in a fanOut of 1,000',
      fans.map(({ result }) => result),
      'a plain step',
      3,
    ),
    ratioRow(
      'A whole fanOut of 1,000',
      fans.map(({ whole }) => whole),
      '100 items',
      15,
    ),
    ratioRow('check of 200 states with gates', checks, 'check hello', 3),
    ratioRow('The same, in 4 parallel regions', parallelChecks, 'check hello', 3),
    ratioRow('hook stop, holding a run', stops, 'a bare Node', 2),
    ratioRow('hook session-start, with open runs', sessionStarts, 'a bare Node', 2),
  ];
}

async function measureInspector(root: string): Promise<Row[]> {
  const executable = findBrowser();
  if (!executable) return [['The inspector', '', 'no Chromium was found; set STEPCHART_BROWSER', '', 'SKIPPED']];
  const browser = await launchBrowser(executable);
  try {
    const samples = await rounds(await prepareInspector(root, browser));
    const of = (part: keyof InspectorRound): Compared[] => samples.map((round) => round[part]);
    return [
      ratioRow('The inspector opens a list of 10,000 runs', of('list'), '100 runs', 2),
      ratioRow('It opens a run of 10,000 entries', of('run'), '100 entries', 2),
      ratioRow('And has drawn its path and verified its chain', of('verified'), '100 entries'),
    ];
  } finally {
    await browser.close();
  }
}

async function measurePlans(root: string): Promise<Row[]> {
  const samples = await rounds(() => measureProject(root));
  return [ratioRow('Mean step in a project of 500 jobs', samples, '50 jobs', 3)];
}

/** `npm run bench -- inspector` runs one of these. */
const parts = { server: measureServer, inspector: measureInspector, project: measurePlans };

function markdown(rows: readonly Row[]): string {
  const all = [['Measure', 'Figure', 'Against (range of the rounds)', 'At most', ''], ...rows];
  const widths = all[0]?.map((_, column) => Math.max(...all.map((row) => row[column]?.length ?? 0))) ?? [];
  const [head, ...body] = all.map(
    (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`,
  );
  return [head, `|${widths.map((width) => '-'.repeat(width + 2)).join('|')}|`, ...body].join('\n');
}

const root = mkdtempSync(join(tmpdir(), 'stepchart-bench-'));
try {
  console.log(
    `Node ${process.version} on ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}. ${ROUNDS} rounds; about five minutes in all.\n`,
  );
  const wanted = process.argv.slice(2);
  const rows: Row[] = [];
  for (const [name, measure] of Object.entries(parts))
    if (wanted.length === 0 || wanted.includes(name)) rows.push(...(await measure(root)));
  console.log(markdown(rows));
} finally {
  rmSync(root, { recursive: true, force: true });
}
