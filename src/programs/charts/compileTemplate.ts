import type { Template } from 'liquidjs';
import type { Json } from '../../values/json.js';
import { isRecord } from '../../values/json.js';
import { below, ChartError, type Site } from './ChartError.js';
import type { Written } from './Drawing.js';
import { describeLiquidError, liquid, variablesOf } from './liquid.js';

export type Scope = Readonly<Record<string, unknown>>;
export type Render = (scope: Scope) => Json;

/** A template or condition, for `check` to look at the names in it. */
export interface Usage extends Site {
  variables(): string[][];
}

export function hasTemplate(value: Json | undefined): boolean {
  if (typeof value === 'string') return /\{[{%]/.test(value);
  return typeof value === 'object' && value !== null && Object.values(value).some(hasTemplate);
}

/** Parses each string in a value once. What is rendered is never parsed, so no result can act as a template. */
export function compileTemplate({ value, ...site }: Written, use: (usage: Usage) => void): Render {
  if (!hasTemplate(value)) return () => value;
  if (typeof value === 'string') return compileString(site, value, use);
  const members = Object.entries(value as object).map(([key, member]) => {
    const place = below(site, isRecord(value) ? key : Number(key));
    return [key, compileTemplate({ ...place, value: member }, use)] as const;
  });
  if (!isRecord(value)) return (scope) => members.map(([, render]) => render(scope));
  return (scope) => Object.fromEntries(members.map(([key, render]) => [key, render(scope)]));
}

function compileString(site: Site, text: string, use: (usage: Usage) => void): Render {
  const { engine, library } = liquid();
  let parsed: Template[];
  try {
    parsed = engine.parse(text);
  } catch (error) {
    throw new ChartError(site, `is not a valid template: ${describeLiquidError(error)}`);
  }
  use({ ...site, variables: () => variablesOf(parsed) });
  const [only] = parsed;
  const single = parsed.length === 1 && only instanceof library.Output && new library.Value(only.token.content, engine);
  return (scope) => {
    try {
      // A copy, since `{% increment %}` writes to the scope.
      const context = new library.Context({ ...scope }, engine.options, { sync: true }, { liquid: engine });
      if (!single) return engine.renderSync(parsed, context);
      return library.toValue(library.toValueSync(single.value(context, false))) ?? null;
    } catch (error) {
      throw new ChartError(site, `cannot be rendered: ${describeLiquidError(error)}`);
    }
  };
}
