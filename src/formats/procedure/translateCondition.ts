import { tryParseJson } from '../../values/json.js';
import type { Param } from './Procedure.js';
import { mayBeMissing, variable } from './template.js';

/** Liquid has no brackets, so a condition is kept as alternatives, each of clauses that must all hold. */
type Alternatives = readonly (readonly string[])[];
interface Test {
  readonly holds: Alternatives;
  readonly fails: Alternatives;
}

const TOKEN = /'[^']*'|"[^"]*"|[=!]==?|[<>]=?|&&|\|\||[\p{L}\p{N}_.-]+|[^\s${}]/gu;
const OPPOSITES: Readonly<Record<string, string>> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '>=': '<',
  '>': '<=',
  '<=': '>',
};
const MOST_TOKENS = 100;
const MOST_ALTERNATIVES = 16;

class Untranslatable extends Error {}

/** An expression over params, as Liquid conditions of which one must hold. Undefined for anything else. */
export function translateCondition(text: string, params: readonly Param[]): string[] | undefined {
  const withoutDefaults = text.replace(/(\$\{[^{}:]*):-[^{}]*/g, '$1');
  const tokens: string[] = withoutDefaults.replace(/(['"])(\$?\{[^'"]*\})\1/g, '$2').match(TOKEN) ?? [];
  const take = (...words: string[]): boolean => words.includes(tokens[0]?.toLowerCase() ?? '') && !!tokens.shift();
  const paramOf = (token = ''): Param | undefined =>
    params.find(({ name }) => name === token.replace(/^(inputs|parameters|params)\./, ''));

  function either(): Test {
    const left = all();
    return take('or', '||') ? not(both(not(left), not(either()))) : left;
  }
  function all(): Test {
    const left = single();
    return take('and', '&&') ? both(left, all()) : left;
  }
  function single(): Test {
    if (take('not', '!')) return not(single());
    if (take('(')) {
      const inner = either();
      return take(')') ? inner : refuse();
    }
    const left = tokens.shift() ?? refuse();
    const isNegated = tokens[1] === 'in' && take('not');
    if (take('in')) {
      const test = membership(left);
      return isNegated ? not(test) : test;
    }
    const operator = tokens[0]?.slice(0, 2) ?? '';
    if (!Object.hasOwn(OPPOSITES, operator)) return truthOf(left, paramOf(left));
    const right = tokens.splice(0, 2)[1] ?? refuse();
    const [first, second] = [paramOf(left), paramOf(right)];
    if (first && !second) return compare(first, operator, right);
    return second && !first && /[=!]=/.test(operator) ? compare(second, operator, left) : refuse();
  }
  function membership(item: string): Test {
    const param = paramOf(item);
    if (!param) return compare(paramOf(tokens.shift()) ?? refuse(), 'contains', item);
    if (!take('[', '(')) refuse();
    let test = not(compare(param, '==', tokens.shift() ?? ''));
    while (take(',')) test = both(test, not(compare(param, '==', tokens.shift() ?? '')));
    return take(']', ')') ? not(test) : refuse();
  }

  try {
    const { holds } = tokens.length > MOST_TOKENS ? refuse() : either();
    if (tokens.length > 0) return undefined;
    const guards = holds.map((clauses) => [...new Set(clauses)].join(' and '));
    return holds.length > 1 && holds.every(({ length }) => length === 1) ? [guards.join(' or ')] : guards;
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}

function refuse(): never {
  throw new Untranslatable();
}

function not({ holds, fails }: Test): Test {
  return { holds: fails, fails: holds };
}

function both(left: Test, right: Test): Test {
  const holds = left.holds
    .flatMap((first) => right.holds.map((second) => [...first, ...second]))
    .filter(
      (clauses) =>
        !clauses.some((clause) => / == nil$/.test(clause) && clauses.includes(clause.replace(/== nil$/, '!= nil'))),
    );
  return holds.length > MOST_ALTERNATIVES ? refuse() : { holds, fails: [...left.fails, ...right.fails] };
}

function truthOf(token: string, param: Param | undefined): Test {
  const always = { holds: [['true']], fails: [['false']] };
  if (/^(true|false)$/i.test(token)) return /^t/i.test(token) ? always : not(always);
  if (param?.schema.type === 'boolean') return compare(param, '==', 'true');
  // Without a type in the source, a flag arrives as the text "false".
  if (param?.schema.type !== 'string') return refuse();
  return both(clauseOn(param, '!= ""', '== ""'), clauseOn(param, '!= "false"', '== "false"'));
}

function compare(param: Param, operator: string, token: string): Test {
  if (operator === '!=') return not(compare(param, '==', token));
  const isQuoted = /^['"]./.test(token);
  const text = isQuoted ? token.slice(1, -1) : token;
  const { type = 'string', enum: values } = param.schema;
  const parsed = tryParseJson(text.toLowerCase());
  const isText = type === 'string' || operator === 'contains';
  const isPlain = isQuoted || (parsed ?? null) !== null || (Array.isArray(values) && values.includes(text));
  const fits = isText ? isPlain && !/[<>]/.test(operator) : typeof parsed === String(type).replace('integer', 'number');
  if (!fits || text.includes('{')) refuse();
  const value = isText ? JSON.stringify(text) : String(parsed);
  return clauseOn(
    param,
    `${operator} ${value}`,
    operator === 'contains' ? undefined : `${OPPOSITES[operator]} ${value}`,
  );
}

function clauseOn(param: Param, holds: string, fails: string | undefined): Test {
  const name = variable('params', param.name);
  const [yes, no] = [`${name} ${holds}`, fails ? `${name} ${fails}` : `not ${name} ${holds}`];
  return mayBeMissing(param)
    ? { holds: [[`${name} != nil`, yes]], fails: [[`${name} == nil`], [`${name} != nil`, no]] }
    : { holds: [[yes]], fails: [[no]] };
}
