import type { AnyStateNode } from 'xstate';
import { sourcePath } from '../../programs/charts/sourcePath.js';
import { isRecord, type JsonPath } from '../../values/json.js';

/** What is read here of Babel's syntax tree. */
interface Syntax {
  readonly type: string;
  readonly loc: { readonly start: { readonly line: number; readonly column: number } };
  readonly name?: string;
  readonly value?: Syntax | string | number;
  readonly key?: Syntax;
  readonly id?: Syntax;
  readonly init?: Syntax | null;
  readonly expression?: Syntax | boolean;
  readonly body?: Syntax;
  readonly properties?: readonly Syntax[];
  readonly elements?: readonly (Syntax | null)[];
}

export interface Place {
  readonly line: number;
  readonly column: number;
}

/** Finds where a machine's states are written in the text of a TypeScript or JavaScript file. */
export class CodeOutline {
  readonly #objects: Syntax[] = [];
  readonly #variables = new Map<string | undefined, Syntax>();

  static async of(text: string): Promise<CodeOutline> {
    const { parse } = await import('@babel/parser');
    const outline = new CodeOutline();
    try {
      outline.#collect(parse(text, { sourceType: 'module', plugins: ['typescript'], errorRecovery: true }).program);
    } catch {
      // Syntax that only esbuild knows costs a finding its line, and nothing more.
    }
    return outline;
  }

  /** The place of `at` within a state, or of the nearest thing above it that is written out. */
  placeOf(state: AnyStateNode, at: JsonPath = []): Place | undefined {
    let value = this.#configOf(state.machine.root);
    let found = value;
    for (const key of sourcePath(state.path, at)) {
      const member = value && this.#memberOf(value, key);
      if (!member) break;
      found = member;
      value = member.key && typeof member.value === 'object' ? member.value : member;
    }
    return found && { line: found.loc.start.line, column: found.loc.start.column + 1 };
  }

  /** The object that looks most like a machine's configuration: the same id, and the most states in common. */
  #configOf({ config, states }: AnyStateNode): Syntax | undefined {
    const likeness = (object: Syntax): number => {
      const [id, written] = ['id', 'states'].map((key) => this.#memberOf(object, key)?.value);
      if (typeof written !== 'object') return 0;
      const name = typeof id === 'object' && id.type === 'StringLiteral' ? id.value : undefined;
      if (name !== undefined && name !== config.id) return 0;
      const shared = Object.keys(states).filter((key) => this.#memberOf(written, key)).length;
      const all = Math.max(Object.keys(states).length, this.#unwrap(written).properties?.length ?? 0, 1);
      return (name === undefined ? 0 : 1) + (shared / all > 0.5 ? shared / all : 0);
    };
    const ranked = this.#objects
      .map((object) => ({ object, score: likeness(object) }))
      .filter(({ score }) => score > 0);
    return ranked.sort((a, b) => b.score - a.score)[0]?.object;
  }

  #memberOf(container: Syntax, key: string | number): Syntax | undefined {
    const { properties, elements } = this.#unwrap(container);
    if (elements) return (typeof key === 'number' && elements[key]) || undefined;
    return properties?.findLast((property) => String(property.key?.name ?? property.key?.value) === String(key));
  }

  /** Sees through `as const`, variables, and an arrow function that returns an object. */
  #unwrap(syntax: Syntax, depth = 0): Syntax {
    const { type, name, body, expression } = syntax;
    const inner =
      type === 'Identifier' ? this.#variables.get(name) : type === 'ArrowFunctionExpression' ? body : expression;
    return typeof inner === 'object' && depth < 20 ? this.#unwrap(inner, depth + 1) : syntax;
  }

  #collect(value: unknown): void {
    if (Array.isArray(value)) for (const item of value) this.#collect(item);
    if (!isRecord(value) || typeof value.type !== 'string') return;
    const syntax = value as unknown as Syntax;
    if (syntax.type === 'ObjectExpression') this.#objects.push(syntax);
    if (syntax.type === 'VariableDeclarator' && syntax.init) this.#variables.set(syntax.id?.name, syntax.init);
    for (const member of Object.values(value)) this.#collect(member);
  }
}
