import type { AnyStateNode } from 'xstate';
import type { Program } from '../../programs/Program.js';
import type { Settings } from '../../steps/Host.js';
import type { Json } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import type { ProgramFinder } from '../openProgram.js';
import type { Stubs } from '../Stubs.js';
import { Random } from '../values/Random.js';
import { ValueMaker } from '../values/ValueMaker.js';
import { guardSource } from './guardSource.js';
import { Loops } from './Loops.js';
import { literalsIn } from './literalsIn.js';
import { describeSequence } from './Move.js';
import { Player } from './Player.js';
import { isOpen, type Point } from './Point.js';
import type { ExploredFault, Report } from './Report.js';
import { shrink } from './shrink.js';
import { Walker } from './Walker.js';

export interface Exploration {
  readonly program: Program;
  readonly find: ProgramFinder;
  readonly stubs: Stubs;
  readonly settings?: Settings;
  readonly params?: Json;
  readonly seed?: number;
  readonly runs?: number;
}

const WALK = 60;
const SHORT_WALK = 6;
/** Effort is counted in moves, never in time, so that a seed gives the same report on every machine. */
const MOVES_PER_RUN = 10;
/** A transition that lies behind several failures in a row takes longer to find, and must not be reported too soon. */
const PATIENCE = 4;

export class Explorer {
  readonly #player: Player;
  readonly #maker: ValueMaker;
  readonly #walker: Walker;

  constructor(readonly exploration: Exploration) {
    const { program, find, stubs, settings, seed = 1 } = exploration;
    this.#player = new Player(program, find, stubs);
    const guards = [...this.#player.coverage.names.keys()].map((state) => guardSource(state, program));
    this.#maker = new ValueMaker(new Random(seed), literalsIn(guards.join('\n')));
    this.#walker = new Walker({ player: this.#player, maker: this.#maker, settings });
  }

  async explore(): Promise<Report> {
    const { program, runs = 150 } = this.exploration;
    const [player, walker] = [this.#player, this.#walker];
    const { coverage } = player;
    const loops = new Loops(walker);
    const isMeantToEnd = canEnd(program.bundle.machine.root);

    let [fruitlessRuns, movesBefore] = [0, 0];
    const isWithin = (most: number): boolean =>
      fruitlessRuns < most && walker.moves - movesBefore < most * MOVES_PER_RUN;
    const goesOn = (): boolean =>
      isWithin(runs) || (isWithin(runs * PATIENCE) && coverage.unreached(program).unreachedTransitions.length > 0);
    while (goesOn() && !this.#hasTimedOut()) {
      const reached = coverage.reached.size;
      const from = await this.#startingPoint();
      if (!from) break;
      // What is left to reach from a promising point is mostly near it, and as often behind a failure as not.
      const isShort = from.moves.length > 0 && this.#maker.random.chance(0.8);
      const way = await (isShort ? walker.walk(from, SHORT_WALK, 0.5) : walker.walk(from, WALK));
      if (isMeantToEnd && way.length > WALK && way.every(isOpen)) await loops.examine(way);
      fruitlessRuns++;
      if (coverage.reached.size > reached) [fruitlessRuns, movesBefore] = [0, walker.moves];
    }

    const faults: ExploredFault[] = [];
    for (const found of [...walker.faults.values()]) faults.push(...(await this.#smallest(found)));
    return {
      faults: [...faults, ...loops.faults],
      ...coverage.unreached(program),
      unexplored: [...player.unexplored].map(([state, message]) => ({ state, message })),
    };
  }

  /** A new run, or a point at which an earlier one found something. */
  async #startingPoint(): Promise<Point | undefined> {
    const { program, params } = this.exploration;
    const promising = this.#maker.random.chance(0.5) && this.#walker.promisingPoint();
    if (promising) return promising;
    const accepts = validatorFor(program.paramsSchema, { fillDefaults: true });
    const given = params ?? this.#maker.make(program.paramsSchema, { type: 'object' }, accepts)?.value;
    const point = given === undefined ? undefined : await this.#player.start(given);
    if (!point) {
      return this.#player.markUnexplored(
        '',
        'No valid params could be made up. Give `meta.params` `examples`, or pass `params`.',
      );
    }
    this.#walker.note(point);
    return point;
  }

  /** Each sighting of an endless loop in code takes two seconds, so one ends the search. */
  #hasTimedOut(): boolean {
    return [...this.#walker.faults.values()].some(({ fault }) => fault?.type === 'Timeout');
  }

  async #smallest(found: Point): Promise<ExploredFault[]> {
    const { params } = this.exploration;
    const shows = (point: Point): boolean =>
      point.fault?.key === found.fault?.key && (params === undefined || point.params === params);
    const smallest = await shrink(this.#player, found, shows, found.fault?.type === 'Timeout' ? 2 : undefined);
    if (!smallest.fault) return [];
    const { kind, state, message } = smallest.fault;
    return [{ kind, state, message, sequence: describeSequence(smallest) }];
  }
}

function canEnd({ type, states }: AnyStateNode): boolean {
  const children = Object.values<AnyStateNode>(states).filter((child) => child.type !== 'history');
  return type === 'parallel' ? children.every(canEnd) : children.some((child) => child.type === 'final');
}
