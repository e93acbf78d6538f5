import type { Context, Token, Value } from 'liquidjs';
import { ChartError } from './ChartError.js';
import type { Scope } from './compileTemplate.js';
import type { Written } from './Drawing.js';
import { describeLiquidError, liquid, variablesOf } from './liquid.js';
import { SCOPE_NAMES } from './Memory.js';

export interface Condition {
  readonly variables: string[][];
  holds(scope: Scope): boolean;
}

/** The tokens between two of `and` and `or`, and the one of those that follows. */
interface Clause {
  readonly tokens: Token[];
  joint?: string;
}

/** Gives undefined for prose: a guard that is not a Liquid condition over the names in scope. */
export function parseCondition(guard: Written<string>, isStep: (names: string[]) => boolean): Condition | undefined {
  const text = /^\{\{(.*)\}\}$/s.exec(guard.value)?.[1]?.trim() ?? guard.value;
  if (!/\b(params|context|event|steps)[.[]|^(true|false)$/.test(text)) return undefined;
  const { engine, library } = liquid();
  const variablesIn = (source: string): string[][] => variablesOf(engine.parse(`{% echo ${source} %}`));
  const tokenizer = new library.Tokenizer(text, engine.options.operators);
  let clauses: Clause[];
  let variables: string[][];
  let filtered: Value | undefined;
  try {
    clauses = clausesOf([...tokenizer.readExpressionTokens()]);
    if (!clauses.every(isWellFormed) || !/^(\|(?!\|)|$)/.test(tokenizer.remaining().trim())) return undefined;
    variables = variablesIn(text);
    filtered = tokenizer.remaining().trim() ? new library.Value(text, engine) : undefined;
  } catch (error) {
    if (!/undefined filter|limit exceeded/.test(String(error))) return undefined;
    throw new ChartError(guard, `is not a valid condition: ${describeLiquidError(error)}`);
  }
  if (!variables.every(([name = '']) => SCOPE_NAMES.includes(name))) return undefined;

  const tests = clauses.map(({ tokens, joint }) => {
    const words = tokens.map((token) => token.getText());
    // Asking whether a step has run, or whether a value is nil, is no use of an unknown variable.
    const mayBeMissing = words.includes('nil') || words.includes('null') || variablesIn(words.join(' ')).every(isStep);
    return { expression: new library.Expression(tokens), mayBeMissing, joint };
  });
  const isTrue = (value: unknown, context: Context): boolean =>
    library.isTruthy(library.toValue(library.toValueSync(value)), context);
  return {
    variables,
    holds(scope) {
      const context = new library.Context(scope, engine.options, { sync: true }, { liquid: engine });
      try {
        if (filtered) return isTrue(filtered.value(context, false), context);
        // Liquid groups from the right, so this gives its answer, without reading what does not count.
        for (const { expression, mayBeMissing, joint } of tests) {
          const holds = isTrue(expression.evaluate(context, mayBeMissing), context);
          if (joint !== (holds ? 'and' : 'or')) return holds;
        }
        return false;
      } catch (error) {
        throw new ChartError(guard, `cannot be decided: ${describeLiquidError(error)}`);
      }
    },
  };
}

function clausesOf(tokens: readonly Token[]): Clause[] {
  let clause: Clause = { tokens: [] };
  const clauses = [clause];
  for (const token of tokens) {
    if (['and', 'or'].includes(token.getText())) {
      clause.joint = token.getText();
      clause = { tokens: [] };
      clauses.push(clause);
    } else clause.tokens.push(token);
  }
  return clauses;
}

/** Liquid itself takes any row of words, and reads `context.user is signed in` as `context.user`. */
function isWellFormed({ tokens }: Clause): boolean {
  const { isOperatorToken } = liquid().library.TypeGuards;
  const shape = tokens.map((token) => (token.getText() === 'not' ? '!' : isOperatorToken(token) ? '=' : 'v'));
  return /^!*v(=v)?$/.test(shape.join(''));
}
