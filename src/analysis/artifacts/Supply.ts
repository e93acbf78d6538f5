import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { declarationsIn, isNeeded, overlap } from '../../kit/types/declarationsIn.js';
import type { Program } from '../../programs/Program.js';
import { familyOf, type Member } from '../../steps/familyOf.js';
import { quote } from '../../values/text.js';
import { Inbox } from '../events/Inbox.js';
import { type Bypass, Prover } from '../gates/Prover.js';
import { nameOf } from '../Issue.js';
import { allStates, childrenOf } from '../tree.js';
import { calleesOf } from './calleesOf.js';
import { gateOf, successesOf } from './gateOf.js';

/** A type that must be there when a state is entered. */
interface Need {
  readonly type: string;
  /** Who consumes it, for the middle of a sentence. */
  readonly who: string;
  /** Where that is written. */
  readonly member: Member;
  readonly state: AnyStateNode;
  readonly at: readonly string[];
}

export interface Shortage extends Need {
  /** The states that produce the type, though not on every path. */
  readonly producers: readonly AnyStateNode[];
  readonly proof: Bypass | 'unknown';
}

const CONSUMES = ['meta', 'consumes'];

/** Follows the artifact types through one program and its child machines. */
export class Supply {
  readonly #family: readonly Member[];
  readonly #provers = new Map<AnyStateMachine, Prover>();
  readonly #outputs = new Map<AnyStateMachine, readonly string[]>();
  readonly #shortages = new Map<AnyStateMachine, readonly Shortage[]>();

  /** `known` are the programs that it may run, and `supplies` those of them that have been followed. */
  constructor(
    readonly program: Program,
    readonly known: readonly Program[],
    readonly supplies = new Map<Program, Supply>(),
  ) {
    this.#family = familyOf(program.bundle.machine);
    supplies.set(program, this);
  }

  /** What a machine's states consume, and neither it is given nor an earlier state produces on every path. */
  shortagesOf(machine: AnyStateMachine): readonly Shortage[] {
    return once(this.#shortages, machine, () => {
      const isGiven = (type: string): boolean =>
        declarationsIn(machine.root.meta).consumes.some((one) => one.required && overlap(one.type, type));
      return allStates(machine).flatMap((state) =>
        this.#needsOf(state)
          .filter(({ type }) => !isGiven(type))
          .flatMap((need) => {
            const producers = this.#producersOf(machine, need.type);
            const proof = this.#prove(state, producers);
            return proof === 'proved' ? [] : { ...need, producers, proof };
          }),
      );
    });
  }

  /** What a machine has produced whenever it succeeds: what it says of itself, and what every path to its end makes. */
  #outputsOf(machine: AnyStateMachine): readonly string[] {
    return once(this.#outputs, machine, () => {
      const { root } = machine;
      const made = new Set(allStates(machine).flatMap((state) => (state.parent ? this.#madeBy(state) : [])));
      const isSure = (type: string): boolean => {
        const producers = this.#producersOf(machine, type);
        const isPassed = (end: AnyStateNode): boolean =>
          producers.includes(end) || this.#prove(end, producers) === 'proved';
        // A parallel machine ends when all its regions have, so one of them is enough.
        const isSureIn = (state: AnyStateNode): boolean =>
          state.type === 'parallel' ? childrenOf(state).some(isSureIn) : successesOf(state).every(isPassed);
        return isSureIn(root);
      };
      return [...declarationsIn(root.meta).produces.map(({ type }) => type), ...[...made].filter(isSure)];
    });
  }

  #needsOf(state: AnyStateNode): Need[] {
    const here = { member: this.#memberOf(state.machine), state };
    const own = state.parent
      ? inputsOf(state).map((type) => ({ ...here, type, who: nameOf(state), at: CONSUMES }))
      : [];
    const ofCallees = calleesOf(state, this.program).flatMap((callee): Need[] => {
      const isProgram = typeof callee === 'string';
      const root = isProgram ? this.#find(callee)?.bundle.machine.root : callee.root;
      const who = `${isProgram ? `the program ${quote(callee)}` : 'the machine'} that ${nameOf(state)} runs`;
      const declared = (root ? inputsOf(root) : []).map((type) => ({ ...here, type, who, at: ['invoke'] }));
      if (isProgram) return declared;
      // A child's states are named after its first use, so the other uses answer for themselves.
      const isFirst = this.#memberOf(callee).parent?.state === state;
      const inner = this.shortagesOf(callee).map((need) =>
        isFirst ? need : { ...need, ...here, who: `${need.who} of ${who}`, at: ['invoke'] },
      );
      return [...declared, ...inner];
    });
    return [...own, ...ofCallees];
  }

  #madeBy(state: AnyStateNode): string[] {
    const ofCallees = calleesOf(state, this.program).flatMap((callee) => {
      if (typeof callee !== 'string') return this.#outputsOf(callee);
      const other = this.#find(callee);
      if (!other) return [];
      const supply = this.supplies.get(other) ?? new Supply(other, this.known, this.supplies);
      return supply.#outputsOf(other.bundle.machine);
    });
    return [...declarationsIn(state.meta).produces.map(({ type }) => type), ...ofCallees];
  }

  #producersOf(machine: AnyStateMachine, type: string): AnyStateNode[] {
    return allStates(machine).filter(
      (state) => state.parent && this.#madeBy(state).some((made) => overlap(made, type)),
    );
  }

  #prove(consumer: AnyStateNode, producers: readonly AnyStateNode[]): ReturnType<Prover['prove']> {
    const { machine } = consumer;
    const prover = this.#provers.get(machine) ?? new Prover(machine, new Inbox(this.#memberOf(machine), this.#family));
    this.#provers.set(machine, prover);
    return prover.prove(gateOf(prover, consumer, producers));
  }

  #memberOf(machine: AnyStateMachine): Member {
    return this.#family.find((member) => member.machine === machine) as Member;
  }

  #find(name: string): Program | undefined {
    return this.known.find((other) => other.name === name);
  }
}

function inputsOf({ meta }: AnyStateNode): string[] {
  return declarationsIn(meta)
    .consumes.filter(isNeeded)
    .map(({ type }) => type);
}

/** Programs can run each other in a circle, in which the one that is being worked out counts for nothing. */
function once<T>(cache: Map<AnyStateMachine, readonly T[]>, key: AnyStateMachine, work: () => T[]): readonly T[] {
  if (!cache.has(key)) cache.set(key, []).set(key, work());
  return cache.get(key) ?? [];
}
