import { fieldsOf, isRecord } from '../../../values/json.js';
import { writtenName } from '../../written/writtenName.js';
import { listOf } from '../listOf.js';
import type { ChartNode } from './ChartNode.js';
import type { DiagramEdge } from './Diagram.js';
import { guardText } from './guardText.js';

export interface LabelledTransition extends Pick<DiagramEdge, 'kind' | 'label'> {
  readonly targets: readonly string[];
}

type Trigger = readonly [kind: DiagramEdge['kind'], name: string, declared: unknown];

const FIELDS = ['target', 'guard', 'cond', 'in', 'actions', 'reenter', 'internal', 'description', 'meta'];
const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['min', 60_000],
  ['s', 1000],
] as const;

/** Every transition that is written in a state, with its label. Older XState syntax is read too. */
export function labelledTransitionsOf(
  state: ChartNode,
  inlineGuards?: ReadonlyMap<string, unknown>,
): LabelledTransition[] {
  return triggersOf(state).flatMap(([kind, name, declared]) =>
    candidatesOf(declared).map(({ target, guard, cond, in: within, actions }, index) => {
      const conditions = [guardText(guard ?? cond, inlineGuards), within != null && `in ${JSON.stringify(within)}`];
      const condition = conditions.filter(Boolean).join(', and ') || (index > 0 ? 'else' : '');
      const targets = listOf(target).map(writtenName).filter(Boolean);
      // A transition with no target is there for its actions.
      const names = targets.length > 0 ? [] : listOf(actions).map(writtenName);
      const named = names.filter((action) => !action.startsWith('inline:')).join(', ');
      const parts = [kind === 'always' && condition ? '' : name, condition && `[${condition}]`, named && `/ ${named}`];
      return { kind, targets, label: parts.filter(Boolean).join(' ') };
    }),
  );
}

function triggersOf({ config }: ChartNode): Trigger[] {
  const invokes = listOf(config.invoke).map(fieldsOf);
  return [
    ...invokes.flatMap(({ id, src, onDone, onError, onSnapshot }, index): Trigger[] => {
      const name = writtenName(id ?? src);
      const which = invokes.length > 1 ? `: ${name.startsWith('inline:') ? `step ${index + 1}` : name}` : '';
      return [
        ['done', `done${which}`, onDone],
        ['error', `error${which}`, onError],
        ['event', `snapshot${which}`, onSnapshot],
      ];
    }),
    ['done', 'done', config.onDone],
    ['always', 'always', config.always],
    ...rowsOf(config.on, 'event').map(([event, row]): Trigger => [event ? 'event' : 'always', event || 'always', row]),
    ...rowsOf(config.after, 'delay').map(([delay, row]): Trigger => ['delay', `after ${durationOf(delay)}`, row]),
  ];
}

function rowsOf(table: unknown, keyField: string): [string, unknown][] {
  if (!Array.isArray(table)) return Object.entries(fieldsOf(table));
  return table.map(fieldsOf).map(({ [keyField]: key, ...row }) => [writtenName(key), row]);
}

function candidatesOf(declared: unknown): Record<string, unknown>[] {
  return listOf(declared).flatMap<Record<string, unknown>>((one) => {
    if (!isRecord(one)) return { target: one };
    const entries = Object.entries(one);
    const isKeyedByTarget = entries.length > 0 && entries.every(([key, row]) => !FIELDS.includes(key) && isRecord(row));
    return isKeyedByTarget ? entries.map(([target, row]) => ({ ...fieldsOf(row), target })) : one;
  });
}

function durationOf(delay: string): string {
  if (!/^\d+$/.test(delay)) return delay;
  const [unit, size] = UNITS.find(([, size]) => Number(delay) > 0 && Number(delay) % size === 0) ?? ['ms', 1];
  return `${Number(delay) / size} ${unit}`;
}
