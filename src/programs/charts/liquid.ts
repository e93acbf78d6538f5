import { createRequire } from 'node:module';
import type * as LiquidJs from 'liquidjs';
import { limits } from '../../values/limits.js';
import { asText, messageOf } from '../../values/text.js';

const FILE_TAGS = ['include', 'render', 'layout', 'block'];

let loaded: { library: typeof LiquidJs; engine: LiquidJs.Liquid } | undefined;

/** Loaded with the first chart, and with `require`, since a bundle is loaded synchronously. */
export function liquid(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  const library: typeof LiquidJs = createRequire(import.meta.url)('liquidjs');
  const engine = new library.Liquid({
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    ownPropertyOnly: true,
    templates: {},
    timezoneOffset: 0,
    locale: 'en-US',
    parseLimit: limits.templateCharacters,
    renderLimit: limits.templateMs,
    memoryLimit: limits.templateMemory,
    outputEscape(this: { context: LiquidJs.Context }, value: unknown): string {
      const text = asText(library.toValue(value));
      // Liquid counts what filters allocate, but not what a loop writes out.
      this.context.memoryLimit.use(text.length);
      return text;
    },
  });
  for (const name of FILE_TAGS) {
    engine.registerTag(name, {
      parse() {
        throw new Error(`{% ${name} %} is not available, since no tag may read a file`);
      },
      render() {},
    });
  }
  // A transition may be worked out twice, and must come out the same.
  delete engine.filters.sample;
  loaded = { library, engine };
  return loaded;
}

/** Why a template or condition could not be worked out, with the way out. */
export function describeLiquidError(error: unknown): string {
  const cause = messageOf(error)
    .replace(/, line:\d+, col:\d+$/, '')
    .slice(0, 300);
  if (cause.startsWith('undefined variable')) {
    return `${cause}. Correct the name; or, if it may be missing, test it first or give it a \`| default:\`.`;
  }
  if (cause.includes('expected "|" before filter'))
    return `${cause}. Liquid has no + or -: write \`| plus: 1\` or \`| minus: 1\`.`;
  if (!cause.endsWith('limit exceeded')) return `${cause}.`;
  return `${cause}. A template may be ${limits.templateCharacters} characters long, run for ${limits.templateMs} ms and build ${limits.templateMemory} characters or items. Make it do less.`;
}

/** The leading names of each variable that parsed Liquid reads from its scope, such as `['params', 'report']`. */
export function variablesOf(templates: LiquidJs.Template[]): string[][] {
  const { globals } = liquid().library.analyzeSync(templates, { partials: false });
  return Object.values(globals)
    .flat()
    .map(({ segments }) => {
      const computed = segments.findIndex((segment) => typeof segment === 'object');
      return segments.slice(0, computed < 0 ? undefined : computed).map(String);
    });
}
