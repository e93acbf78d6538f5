import type { AnyActorLogic } from 'xstate';
import { isRecord, type Json, setOwn } from '../../values/json.js';
import { quote } from '../../values/text.js';
import type { Finding } from '../Finding.js';
import { below, ChartError, describeSite, type Site } from './ChartError.js';
import { assignmentOf, raisedBy } from './compileActions.js';
import { isStepName } from './compileStep.js';
import { compileTemplate, type Render, type Usage } from './compileTemplate.js';
import { actionsOf, type DrawnState, lineageOf, type Written, withDescendants } from './Drawing.js';
import { field, objectAt, type Warn } from './fields.js';
import type { Moment } from './Memory.js';
import { type Condition, parseCondition } from './parseCondition.js';
import { readState } from './readState.js';
import { StepResults } from './StepResults.js';

export type Test = (moment: Moment) => boolean;

/** What is known of one chart, and what has been made for it, while it is compiled. */
export class Compilation {
  readonly warnings: Finding[] = [];
  readonly usages: (Usage & { readonly locals: readonly string[] })[] = [];
  readonly results = new StepResults();
  readonly actors: Record<string, AnyActorLogic> = {};
  readonly guards: Record<string, (moment: Moment, params: { test: Test }) => boolean> = {};
  readonly actions: Record<string, () => void> = {};
  readonly byId = new Map<string, DrawnState>();
  readonly root: DrawnState;
  /** The keys that the chart's context has, or is ever assigned. */
  readonly contextKeys: ReadonlySet<string>;
  /** True when no state names a step of Stepchart's. */
  readonly isOnlyDrawn: boolean;
  readonly #notOffered: ReadonlySet<string>;
  readonly #conditions = new Map<Written<string>, Condition | undefined>();

  readonly warn: Warn = (site, code, problem) => {
    const { at, state } = site;
    const message = `${describeSite(site)} ${problem}`;
    this.warnings.push({ severity: 'warning', code, message, at, ...(state && { state }) });
  };

  constructor(chart: Json) {
    this.root = readState({ at: [], state: '', value: chart }, this.warn);
    const states = withDescendants(this.root);
    for (const state of states) {
      const namesake = this.byId.get(state.id);
      if (namesake) {
        const other = namesake.state ? `state ${quote(namesake.state)}` : 'the chart';
        throw new ChartError(below(state, 'id'), `is also the id of ${other}. Give it another.`);
      }
      this.byId.set(state.id, state);
    }
    const { context } = this.root.config;
    const meta = field(this.root, this.root.config, 'meta');
    const events = objectAt(field(meta, objectAt(meta, '{ params: … }'), 'events'), '{ deploy: { type: object } }');
    const actions = states.flatMap(actionsOf);
    this.#notOffered = new Set([...Object.keys(events), ...actions.flatMap((action) => raisedBy(action)?.type ?? [])]);
    const holders = [isRecord(context) ? context : {}, ...actions.map((action) => assignmentOf(action)?.value ?? {})];
    this.contextKeys = new Set(holders.flatMap((holder) => Object.keys(holder)));
    this.isOnlyDrawn = !states.some(({ invokes }) => invokes.some(({ src }) => isStepName(src)));
  }

  /** Whether the agent may choose an event. */
  offers(event: string): boolean {
    return !this.#notOffered.has(event) && !event.startsWith('xstate.');
  }

  /** Whether a parallel region asks about a prose guard when the event comes. */
  isAskedBeside(state: DrawnState, event: string): boolean {
    const asks = (other: DrawnState): boolean =>
      !!other.on.get(event)?.some(({ guard }) => guard && !this.condition(guard, false));
    return lineageOf(state).some(
      (region) =>
        region.parent?.type === 'parallel' &&
        region.parent.children.some((other) => other !== region && withDescendants(other).some(asks)),
    );
  }

  template(written: Written, locals: readonly string[] = []): Render {
    return compileTemplate(written, (usage) => this.usages.push({ ...usage, locals }));
  }

  /**
   * A guard as a condition, or undefined if it is prose. `isChosen` says that the agent stands in for the event's
   * sender. What the code behind a drawing would have put in such an event, or in the context, is not in scope.
   */
  condition(guard: Written<string>, isChosen: boolean): Condition | undefined {
    if (this.#conditions.has(guard)) return this.#conditions.get(guard);
    const isMissing = ([name, key = '', inner = '']: string[]): boolean => {
      if (name === 'event') return isChosen && !['type', 'note'].includes(key === 'output' ? inner : key);
      return name === 'context' && this.isOnlyDrawn && !this.contextKeys.has(key);
    };
    const parsed = parseCondition(guard, (names) => this.#namesState(names));
    const condition = parsed?.variables.some(isMissing) ? undefined : parsed;
    if (condition) this.usages.push({ ...guard, locals: [], variables: () => condition.variables });
    else this.warn(guard, 'DrawnGuard', proseGuardProblem(guard.value));
    this.#conditions.set(guard, condition);
    return condition;
  }

  /** A guard under a name that people can read. Guards of one name may differ, so each carries its own test. */
  guard(name: string, test: Test): object {
    setOwn(this.guards, name, (moment, params) => params.test(moment));
    return { type: name, params: { test } };
  }

  /** Registers logic under a name such as `instruction@reading`, which is also its id. */
  actor(kind: string, { state }: Site, logic: AnyActorLogic): string {
    let name = `${kind}@${state}`;
    for (let count = 2; name in this.actors; count++) name = `${kind} ${count}@${state}`;
    this.actors[name] = logic;
    return name;
  }

  #namesState([name, ...keys]: string[]): boolean {
    const path = keys.join('.');
    const isNamed = ({ state, key, id }: DrawnState): boolean => [state, key, id].includes(path);
    return name === 'steps' && [...this.byId.values()].some(isNamed);
  }
}

function proseGuardProblem(guard: string): string {
  const problem = `is ${quote(guard)}, which is not a Liquid condition over params, context, event and steps, so the agent decides it. To have it computed, write it like \`event.output.ok == true and context.tries < 3\`.`;
  const isJavaScript = /&&|\|\||[=!]==|^!/.test(guard);
  return isJavaScript ? `${problem} Liquid writes &&, ||, ! and === as and, or, not and ==.` : problem;
}
