import { fieldsOf, isRecord, type JsonPath } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { adviceOn } from './suggestTypes.js';

/** One entry of a `produces` or a `consumes`. */
export interface Declaration {
  /** A name, in which `*` stands for any text. */
  readonly type: string;
  readonly required: boolean;
}

export interface Declarations {
  readonly produces: readonly Declaration[];
  readonly consumes: readonly Declaration[];
}

export interface DeclarationProblem {
  readonly code: 'UnknownType' | 'InvalidDeclaration';
  readonly at: JsonPath;
  readonly cause: string;
  readonly fix: string;
}

const SIDES = ['produces', 'consumes'] as const;

/** Reads a state's `meta`, or a skill's or an agent's fields. A malformed entry is left out. */
export function declarationsIn(holder: unknown): Declarations {
  const read = (side: string): Declaration[] => entriesIn(holder, side).flatMap((entry) => declarationOf(entry) ?? []);
  return { produces: read('produces'), consumes: read('consumes') };
}

/** The entries that are malformed, or name none of `known`. `who` stands in the middle of a sentence. */
export function declarationProblems(holder: unknown, who: string, known: readonly string[]): DeclarationProblem[] {
  return SIDES.flatMap((side) =>
    entriesIn(holder, side).flatMap((entry, index): DeclarationProblem[] => {
      const [type, at] = [declarationOf(entry)?.type, [side, index]];
      if (type === undefined) {
        const cause = `Entry ${index + 1} of what ${who} ${side} cannot be read.`;
        return [
          { code: 'InvalidDeclaration', at, cause, fix: "Write a type's name, or { type: NAME, required: false }." },
        ];
      }
      if (type === '*' || known.some((name) => overlap(type, name))) return [];
      const cause = `There is no type ${quote(type)}, which ${who} ${side}.`;
      return [{ code: 'UnknownType', at, cause, fix: adviceOn(type, known) }];
    }),
  );
}

/** Whether some name fits both. */
export function overlap(a: string, b: string): boolean {
  if (!a.includes('*')) return b.includes('*') ? fits(b, a) : a === b;
  if (!b.includes('*')) return fits(a, b);
  const [headA = '', headB = ''] = [a, b].map((one) => one.slice(0, one.indexOf('*')));
  const [tailA = '', tailB = ''] = [a, b].map((one) => one.slice(one.lastIndexOf('*') + 1));
  return (headA.startsWith(headB) || headB.startsWith(headA)) && (tailA.endsWith(tailB) || tailB.endsWith(tailA));
}

/** Whether an input must have been produced first. `*` takes whatever there is. */
export function isNeeded({ type, required }: Declaration): boolean {
  return required && type !== '*';
}

function fits(pattern: string, name: string): boolean {
  const [head = '', ...parts] = pattern.split('*');
  const tail = parts.pop() ?? '';
  let from = head.length;
  for (const part of parts) {
    const found = name.indexOf(part, from);
    if (found < 0) return false;
    from = found + part.length;
  }
  return name.startsWith(head) && name.slice(from).endsWith(tail);
}

/** A skill's `metadata` can hold only text, so names may also be joined by commas. */
function entriesIn(holder: unknown, side: string): unknown[] {
  const written = fieldsOf(holder)[side];
  if (typeof written === 'string') return written.split(',').filter((entry) => entry.trim());
  return [written ?? []].flat();
}

function declarationOf(entry: unknown): Declaration | undefined {
  const { type, optional = false, required = !optional } = isRecord(entry) ? entry : { type: entry };
  if (typeof type !== 'string' || typeof required !== 'boolean' || typeof optional !== 'boolean') return undefined;
  // Betty's generated agents write `NAME: what it is`.
  const written = type.replace(/:\s.*/s, '').trim();
  const name = written.replace(/\?$/, '');
  return name ? { type: name, required: required && name === written } : undefined;
}
