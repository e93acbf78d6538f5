import { escapeDots } from '../../steps/chart.js';
import type { Json, JsonObject } from '../../values/json.js';
import { isRecord } from '../../values/json.js';
import { quoteAll } from '../../values/text.js';
import { below, ChartError, type Site } from './ChartError.js';
import type { DrawnInvoke, DrawnState, DrawnTransition, Written } from './Drawing.js';
import { checkKeys, field, listAt, nameAt, objectAt, textOf, type Warn } from './fields.js';
import { millisecondsOf } from './millisecondsOf.js';
import { readTransitions, readTriggers } from './readTransitions.js';

const TYPES = ['atomic', 'compound', 'parallel', 'final', 'history'] as const;
const STATE_KEYS = [
  ...['id', 'type', 'description', 'meta', 'tags', 'initial', 'states', 'history', 'target', 'context', 'output'],
  ...['invoke', 'on', 'always', 'after', 'onDone', 'entry', 'exit', 'version'],
  // Those of XState 4, and those that only TypeScript reads.
  ...['key', 'parallel', 'onEntry', 'onExit', 'activities', 'data', 'order', 'strict', 'schema', 'schemas', 'types'],
  ...['tsTypes', 'predictableActionArguments', 'preserveActionOrder'],
];
const INVOKE_KEYS = ['src', 'id', 'input', 'onDone', 'onError', 'description', 'meta'];
const UNUSED_INVOKE_KEYS = ['data', 'systemId', 'autoForward', 'onSnapshot', 'kind'];

/** Reads a state and all below it. Without a parent, it is the chart itself. */
export function readState(written: Written, warn: Warn, key = '', parent?: DrawnState): DrawnState {
  const site = { at: written.at, state: written.state };
  const config = objectAt(written, parent ? '{ type: final }' : '{ initial: first, states: { first: … } }');
  const read = (...keys: [string, ...string[]]): Written<Json | undefined> => field(site, config, ...keys);
  refuseMisplaced(site, config);
  checkKeys(site, config, STATE_KEYS, warn);
  const states = Object.entries(objectAt(read('states'), '{ first: …, second: … }'));
  const named = parent ? read('id') : read('id', 'key');
  const { on, after } = readEvents(site, config, warn);
  const always = [...readTransitions(read('always'), warn), ...(on.get('') ?? [])];
  on.delete('');
  const state: DrawnState = {
    ...site,
    key,
    id: named.value ? nameAt(named) : parent ? `${parent.id}.${key}` : '(machine)',
    type: typeOf(site, config, states.length > 0),
    config,
    description: textOf(config.description),
    parent,
    children: [],
    entry: [...listAt(read('entry', 'onEntry')), ...listAt(read('activities'))],
    exit: listAt(read('exit', 'onExit')),
    invokes: listAt(read('invoke')).map((invoke) => readInvoke(invoke, warn)),
    on,
    after,
    always,
    onDone: readTransitions(read('onDone'), warn),
  };
  for (const [name, value] of states) {
    const path = [site.state, escapeDots(name)].filter(Boolean).join('.');
    const child = { at: [...site.at, 'states', name], state: path, value };
    if (name === '' || name === '__proto__' || name.startsWith('#')) {
      throw new ChartError(child, 'has a name that XState cannot hold. Rename it.');
    }
    state.children.push(readState(child, warn, name, state));
  }
  return state;
}

function refuseMisplaced(site: Site, config: JsonObject): void {
  const gate = ['requires', 'require'].find((key) => key in config);
  if (gate)
    throw new ChartError(below(site, gate), 'is a gate that nothing would read. Write meta: { requires: [...] }.');
  const stray = ['src', 'input', 'onError'].find((key) => key in config);
  if (stray) throw new ChartError(below(site, stray), 'belongs inside `invoke`. Move it there.');
  if (config.onDone != null && config.invoke != null && config.states == null) {
    throw new ChartError(
      below(site, 'onDone'),
      'would wait for child states, and there are none. Move it into `invoke`.',
    );
  }
}

function typeOf(site: Site, config: JsonObject, hasChildren: boolean): DrawnState['type'] {
  const type = TYPES.find((name) => name === config.type);
  if (!type && config.type != null && config.type !== 'normal') {
    throw new ChartError(below(site, 'type'), `must be one of ${quoteAll(TYPES)}.`);
  }
  if (hasChildren) {
    if (type === 'final' || type === 'history') throw new ChartError(site, `is ${type}, so it can have no \`states\`.`);
    return type === 'parallel' || config.parallel === true ? 'parallel' : 'compound';
  }
  if (type === 'final' || type === 'history') return type;
  return config.history ? 'history' : 'atomic';
}

function readEvents(site: Site, config: JsonObject, warn: Warn) {
  const on = readTriggers(field(site, config, 'on'), 'event', warn);
  const after = new Map<number, DrawnTransition[]>();
  for (const [delayName, transitions] of readTriggers(field(site, config, 'after'), 'delay', warn)) {
    const delay = millisecondsOf(delayName);
    if (delay !== undefined) {
      after.set(delay, [...(after.get(delay) ?? []), ...transitions]);
      continue;
    }
    // The state is part of the event, since two regions that wait for one name do not wait together.
    const event = `after ${delayName} in ${site.state || 'the chart'}`;
    on.set(
      event,
      transitions.map((transition) => ({ ...transition, delayName })),
    );
    const problem =
      'is a delay with no value, so the agent says when it has passed. Give milliseconds, or a time such as 30s.';
    warn(below(site, 'after', delayName), 'DrawnDelay', problem);
  }
  return { on, after };
}

function readInvoke(written: Written, warn: Warn): DrawnInvoke {
  const { value, ...site } = written;
  const config = typeof value === 'string' ? { src: value } : objectAt(written, '{ src: instruction, input: … }');
  const stray = ['text', 'schema', 'argv', 'check'].find((key) => key in config);
  if (stray) throw new ChartError(below(site, stray), 'belongs inside `input`. Move it there.');
  if (isRecord(config.meta) && 'requires' in config.meta) {
    throw new ChartError(
      below(site, 'meta', 'requires'),
      'is a gate that nothing would read. Move it to the meta of the state that it guards.',
    );
  }
  checkKeys(site, config, [...INVOKE_KEYS, ...UNUSED_INVOKE_KEYS], warn);
  return {
    ...site,
    src: nameAt(field(site, config, 'src', 'id')),
    id: textOf(config.id),
    description: textOf(config.description),
    input: field(site, config, 'input', 'data'),
    onDone: readTransitions(field(site, config, 'onDone'), warn),
    onError: readTransitions(field(site, config, 'onError'), warn),
  };
}
