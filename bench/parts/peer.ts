import type { Bench } from '../Bench.js';
import { type Driver, startInProcess } from '../processes/Driver.js';
import { installPeer, type PeerOptions, startPeer } from '../processes/peer.js';
import { bytesIn } from '../processes/places.js';
import { plot } from '../report/plot.js';
import { type Findings, type Row, ratioRow } from '../report/Row.js';
import { inTurns } from '../timing.js';

const [TURNS, STEPS_PER_TURN] = [20, 50];

interface Side {
  /** In the plot. */
  readonly label: string;
  start(folder: string): Driver;
}

interface Outcome {
  readonly ms: number;
  readonly bytes: number;
}

/** 1,000 steps of each side, in a new process with a new database. */
async function round(bench: Bench, sides: readonly Side[], keep: boolean): Promise<Map<Side, Outcome>> {
  const started = [];
  for (const side of sides) {
    const folder = bench.folder();
    started.push({ side, folder, driver: await side.start(folder).begin({ keep }) });
  }
  const timers = started.map(({ side, driver }) => [side.label, () => driver.steps(STEPS_PER_TURN)] as const);
  const times = await inTurns(Object.fromEntries(timers), TURNS);
  const outcomes = new Map<Side, Outcome>();
  for (const { side, folder, driver } of started) {
    outcomes.set(side, { ms: times[side.label] ?? Number.NaN, bytes: bytesIn(folder) });
    await driver.stop();
  }
  return outcomes;
}

async function settingsOf(bench: Bench, side: Side): Promise<string> {
  const driver = await side.start(bench.folder()).begin();
  const settings = await driver.settings();
  await driver.stop();
  return settings;
}

export async function peer(bench: Bench): Promise<Findings> {
  const name = await installPeer();
  const peerWith = (label: string, options: PeerOptions): Side => ({
    label: `LangGraph.js, ${label}`,
    start: (folder) => startPeer(folder, options),
  });
  const ours: Side = { label: 'Stepchart, synced', start: (folder) => startInProcess(folder) };
  const defaults = peerWith('defaults (not synced)', {});
  const synced = peerWith('synced', { synchronous: 'FULL' });
  const onExit = peerWith('synced, on exit only', { synchronous: 'FULL', durability: 'exit' });
  const deltas = peerWith('deltas (beta, not synced)', { deltas: true });

  const plainSides = [ours, defaults, synced, ...(bench.isQuick ? [] : [onExit])];
  const growingSides = [ours, defaults, ...(bench.isQuick ? [] : [deltas])];
  const plain = await bench.rounds(5, () => round(bench, plainSides, false));
  const growing = await bench.rounds(3, () => round(bench, growingSides, true));

  const samples = (rounds: typeof plain, side: Side, figure: keyof Outcome): number[] =>
    rounds.map((outcomes) => outcomes.get(side)?.[figure] ?? Number.NaN);
  const row = (measure: string, rounds: typeof plain, side: Side, unit: keyof Outcome, atLeast?: number): Row[] => {
    if (!rounds[0]?.has(side)) return [];
    const bases = samples(rounds, side, unit);
    const pairs = samples(rounds, ours, unit).map((figure, index) => ({ ours: figure, base: bases[index] as number }));
    return [
      ratioRow(measure, pairs, {
        base: 'the peer',
        lead: unit === 'ms' ? 'as fast as' : 'as small as',
        unit,
        atLeast,
      }),
    ];
  };
  const panel = (title: string, rounds: typeof plain, sides: readonly Side[], unit: keyof Outcome) => ({
    title,
    unit,
    bars: sides.map((side) => ({ label: side.label, samples: samples(rounds, side, unit), isOurs: side === ours })),
  });
  return {
    rows: [
      row('A step in process; the peer at its defaults', plain, defaults, 'ms', 4),
      row('The peer synced: equal durability', plain, synced, 'ms', 10),
      row('The peer synced, saving on exit only', plain, onExit, 'ms'),
      row('A step that adds 200 bytes; the peer at its defaults', growing, defaults, 'ms', 5),
      row('Disk after 1,000 of them', growing, defaults, 'bytes', 50),
      row('A step that adds 200 bytes; the peer with deltas', growing, deltas, 'ms'),
      row('Disk after 1,000 of them', growing, deltas, 'bytes'),
    ].flat(),
    remark: `${name} reports ${await settingsOf(bench, defaults)} at its defaults, and ${await settingsOf(bench, synced)} when synced.`,
    plot: plot(`Stepchart beside ${name}, both on SQLite`, [
      panel('A step, in process', plain, plainSides, 'ms'),
      panel('A step, when each of 1,000 adds 200 bytes', growing, growingSides, 'ms'),
      panel('Disk after those 1,000 steps', growing, growingSides, 'bytes'),
    ]),
  };
}
