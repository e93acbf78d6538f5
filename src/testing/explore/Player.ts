import type { Command, Machines } from '../../engine/Command.js';
import { leafStates, pendingEffects, type Work } from '../../engine/pendingWork.js';
import { emptyState } from '../../engine/RunState.js';
import { checkParams } from '../../programs/checkStart.js';
import type { LoadedBundle } from '../../programs/loadBundle.js';
import { placeIn } from '../../programs/locateIn.js';
import type { Program } from '../../programs/Program.js';
import { stepInTime } from '../../runs/applyCommand.js';
import { pinProgram } from '../../runs/effects/pinProgram.js';
import { withoutItems } from '../../steps/itemIds.js';
import type { Json } from '../../values/json.js';
import { limits } from '../../values/limits.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import { START_TIME } from '../MemoryRun.js';
import type { ProgramFinder } from '../openProgram.js';
import type { Stubs } from '../Stubs.js';
import { throughJson } from '../throughJson.js';
import { Coverage } from './Coverage.js';
import { commandFor } from './commandFor.js';
import { faultOf, sighting, swallowedFault } from './faultOf.js';
import type { Move } from './Move.js';
import { isOpen, type Point } from './Point.js';
import { readsResult } from './readsResult.js';
import { watching } from './watch.js';

/** Plays moves on the engine, with a restart before each. */
export class Player {
  readonly coverage: Coverage;
  /** Why exploring could not go on, by state. */
  readonly unexplored = new Map<string, string>();
  /** How often exploring could not go on. */
  obstacles = 0;
  readonly #machines: Machines;
  readonly #bundles: Map<string, LoadedBundle>;
  readonly #found = new Map<string, Promise<Program>>();
  /** The states whose program has started in some run. There, a made-up name that fails is one more outcome. */
  readonly #started = new Set<string>();
  /** What failed the last step, of which the engine keeps only the message. */
  #thrown: unknown;

  constructor(
    readonly program: Program,
    readonly find: ProgramFinder,
    readonly stubs: Stubs,
  ) {
    const { bundle } = program;
    this.coverage = new Coverage(bundle.machine);
    this.#bundles = new Map([[bundle.hash, bundle]]);
    this.#machines = {
      root: bundle.machine,
      pinned: (hash) => (this.#bundles.get(hash) as LoadedBundle).machine,
      locate: (error) => {
        this.#thrown = error;
        return [...this.#bundles.values()].map((loaded) => placeIn(loaded, error)).find(Boolean);
      },
    };
  }

  /** Undefined if the params are refused. */
  async start(params: Json): Promise<Point | undefined> {
    const blank = { params, moves: [], state: emptyState, now: START_TIME, passages: [] };
    return unlessRefused(() =>
      this.#settle(this.#step(blank, { type: 'start', params: checkParams(this.program, params) })),
    );
  }

  /** Undefined if the move cannot be made here. */
  async play(from: Point, move: Move): Promise<Point | undefined> {
    const command = await commandFor(move, from.state, this.stubs);
    if (!command) return undefined;
    const before = { ...from, moves: [...from.moves, move], passages: [] };
    const due = from.state.timers[0]?.due ?? from.now;
    if (move.type === 'linger') return due - 1 > from.now ? { ...before, now: due - 1 } : undefined;
    if (move.type === 'timer') before.now = due;
    const where = 'at' in move ? move.at.state : undefined;
    const point = await unlessRefused(() => this.#settle(this.#step(before, command, where)));
    if (where === undefined) return point;

    // Nothing says what such an effect returns or a command prints, so what comes of a guess is not the program's fault.
    const hasFault = point?.fault !== undefined && point.fault.type !== 'Timeout';
    const isGuess = move.type === 'returnUnknown' || (move.type === 'exit' && hasFault);
    if (isGuess && command.type === 'effect' && !command.error && readsResult(this.#machines, from, command)) {
      const lack = command.output ? 'reads what its command prints' : 'uses the result of an effect that has no schema';
      const fix = command.output ? 'Give explore() a stub for it.' : 'Give the effect a `schema`, or explore() a stub.';
      return this.markUnexplored(where, `State ${quote(where)} ${lack}, which cannot be made up. ${fix}`);
    }
    return point;
  }

  markUnexplored(state: string, message: string): undefined {
    this.obstacles++;
    const name = withoutItems(state);
    if (!this.unexplored.has(name)) this.unexplored.set(name, message);
  }

  /** Does what a server does by itself: fires the timers that are due, and starts the programs of `program` steps. */
  async #settle(from: Point): Promise<Point> {
    let point = from;
    for (let count = 0; isOpen(point); count++) {
      const [timer] = point.state.timers;
      const work = pendingEffects(point.state).find(({ node }) => node.kind === 'program');
      const isDue = timer !== undefined && timer.due <= point.now;
      if (!isDue && !work) break;
      if (count > limits.instantTimers) {
        const message = `More than ${limits.instantTimers} timers with no delay, or programs, followed one another. Give the loop a step, a delay or an end.`;
        return {
          ...point,
          fault: { ...sighting('Runaway', leafStates(point.state)[0] ?? '', message), kind: 'endless' },
        };
      }
      if (isDue) point = this.#step(point, { type: 'timer', id: timer.id });
      else if (work) point = await this.#startProgram(point, work);
    }
    return point;
  }

  async #startProgram(from: Point, work: Work): Promise<Point> {
    const { state } = work.node.ticket;
    const { command, program } = await pinProgram(work, (name) => this.#findOnce(name));
    if (program) {
      this.#bundles.set(program.bundle.hash, program.bundle);
      this.#started.add(state);
      this.unexplored.delete(state);
    } else if (command.type === 'effect' && command.error?.code !== 'InvalidParams' && !this.#started.has(state)) {
      this.markUnexplored(state, `The program of state ${quote(state)} did not start. ${command.error?.message}`);
    }
    return this.#step(from, command, state);
  }

  #findOnce(name: string): Promise<Program> {
    const found = this.#found.get(name) ?? this.find(name);
    this.#found.set(name, found);
    return found;
  }

  #step(from: Point, command: Command, where = leafStates(from.state)[0] ?? ''): Point {
    this.#thrown = undefined;
    const restored = throughJson(from.state);
    const { value, passages } = watching(() => stepInTime(this.#machines, restored, command, from.now));
    const names = passages.map(({ state }) => this.coverage.names.get(state));
    const whereAt = (end: number): string => names.slice(0, end).findLast(Boolean) ?? where;
    const fault =
      swallowedFault(passages, whereAt) ?? faultOf(value.state.outcome, this.#thrown, whereAt(passages.length));
    return { ...from, state: value.state, passages: [...from.passages, ...passages], fault };
  }
}

async function unlessRefused(play: () => Promise<Point>): Promise<Point | undefined> {
  try {
    return await play();
  } catch (error) {
    if (error instanceof StepchartError) return undefined;
    throw error;
  }
}
