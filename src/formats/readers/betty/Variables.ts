import { limits } from '../../../values/limits.js';
import { quote } from '../../../values/text.js';
import type { Instruction, Param, Step, Template } from '../../procedure/Procedure.js';
import { askFor } from '../../procedure/routes.js';
import { interpolate, showParam, showResult } from '../../procedure/template.js';
import type { Fields } from '../../source/Fields.js';
import { describedParam, readParams } from '../../source/readParams.js';

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_-]{0,199}`;
const PLACEHOLDER = new RegExp(
  String.raw`\$?\{\{(?<double>[^{}]*)\}\}|\$\{(?=[^{}]*\})(?<dollar>[^{}]*?)(?::-(?<fallback>[^{}]*))?\}|\{(?<single>${NAME})\}`,
  'gu',
);
const OUTPUT = /^steps(?:\[(\d+)\]|\.(.+?))\.outputs?(?:\.(.+))?$/;
const INPUT = /^(?:parameters|inputs|params)\.(.+)$/;
/** The names that a step's result has already. */
const TAKEN_FIELDS = ['summary', 'failed', 'size'];

/** The variables of all of Betty's dialects: params, declared or only used, and the outputs of earlier steps. */
export class Variables {
  readonly #params = new Map<string, Param>();
  readonly #isDeclared: boolean;
  /** Earlier steps, by their names in the source and by their places in `steps`. */
  readonly #steps = new Map<string | number, Step>();
  /** The steps that produce each output, the latest first. */
  readonly #producers = new Map<string, string[]>();

  constructor(readonly root: Fields) {
    for (const param of ['inputs', 'parameters', 'variables'].flatMap((key) => readParams(root.get(key)))) {
      this.#params.set(param.name, param);
    }
    this.#isDeclared = this.#params.size > 0;
  }

  get params(): Param[] {
    return [...this.#params.values()];
  }

  get outputs(): Record<string, Template> {
    return Object.fromEntries(
      [...this.#producers].map(([name, steps]) => [name, showResult(steps, fieldOf(name), '')]),
    );
  }

  remember(key: string | number, step: Step): void {
    this.#steps.set(key, step);
  }

  /** Has a step report an output, which later ones may name. */
  expect(step: string, work: Instruction, name: string): void {
    askFor(work, fieldOf(name));
    this.#producers.set(name, [step, ...(this.#producers.get(name) ?? [])]);
  }

  /** `'x' in list` uses a list, even if nothing declares it. */
  inferLists(condition: string): void {
    for (const [, name] of condition.matchAll(new RegExp(String.raw`['"] (?:not )?in (${NAME})(?![.(\w])`, 'gu'))) {
      if (!name || this.#params.has(name) || this.#producers.has(name) || this.#isDeclared) continue;
      this.#params.set(name, { name, schema: { type: 'array', items: { type: 'string' } }, required: true });
    }
  }

  /** In prose, a name in braces is a variable only if it is known as one. */
  template(text: string, at: Fields, isProse = false): Template {
    return interpolate(text, PLACEHOLDER, ({ 0: written, groups: { double, dollar, fallback, single } = {} }) => {
      const expression = double?.trim() ?? dollar ?? single ?? '';
      const output = OUTPUT.exec(expression);
      const name = INPUT.exec(expression)?.[1] ?? (double === undefined ? expression : undefined);
      const mayInfer = !isProse && (single === undefined || !this.#isDeclared);
      // A whole argument in braces is surely a variable.
      if (single && mayInfer && text.replace(/^-[\w-]+=/, '') !== written) this.#inferBraced(single, at);
      const found = output ? this.#output(output) : name && this.#named(name, fallback, mayInfer);
      if (!found && !isProse)
        at.warn(`holds ${quote(written)}, which is no input and no earlier output. It stays text.`);
      return found || undefined;
    });
  }

  #output([, index, name = '', field]: RegExpExecArray): Template | undefined {
    const step = this.#steps.get(index === undefined ? name : Number(index));
    if (step?.work.kind === 'parallel' && field) {
      const producers = step.work.tracks
        .map(({ name }) => name)
        .filter((name) => this.#producers.get(field)?.includes(name));
      return producers.length > 0 ? showResult(producers, fieldOf(field)) : undefined;
    }
    if (step?.work.kind !== 'instruction') return undefined;
    if (field) askFor(step.work, fieldOf(field));
    return showResult([step.name], field ? fieldOf(field) : 'summary');
  }

  #named(name: string, fallback: string | undefined, mayInfer: boolean): Template | undefined {
    const producers = this.#producers.get(name);
    if (producers) return showResult(producers, fieldOf(name));
    const known = this.#params.get(name);
    if (!known && !(mayInfer && new RegExp(`^${NAME}$`, 'u').test(name))) return undefined;
    const param = known ?? this.#inferred(name);
    this.#params.set(name, param);
    if (fallback === undefined || String(param.schema.default) === fallback) return showParam(param);
    if ((known && param.schema.default !== undefined) || param.schema.type !== 'string' || param.schema.enum) {
      this.root.source.warn(
        this.root.source.lineWith(`{${name}:-${fallback}}`),
        `The default ${quote(fallback)} of ${name} is left out, since that param has its own.`,
      );
    } else this.#params.set(name, { name, schema: { ...param.schema, default: fallback }, required: false });
    return showParam(this.#params.get(name) ?? param);
  }

  /** Such inputs are described only in comments. */
  #inferred(name: string): Param {
    if (this.#params.size >= limits.importedItems) {
      throw this.root.source.refusal(
        undefined,
        `It has more variables than the limit of ${limits.importedItems}. Split the workflow.`,
      );
    }
    const comment = String.raw`^[ \t]*#[ \t*-]*${name}(?: *(\(.*?\)))?:(?: +(.+)|\n[ \t]*# {3,}(.+))?`;
    const [, ...parts] = new RegExp(comment, 'mu').exec(this.root.source.text) ?? [];
    return describedParam(name, parts.filter(Boolean).join(' '));
  }

  /** Within other text, braces that nothing declares may be only text, as in `/users/{id}`. */
  #inferBraced(name: string, at: Fields): void {
    if (this.#params.has(name) || this.#producers.has(name)) return;
    const { schema } = this.#inferred(name);
    this.#params.set(name, { name, schema: { default: `{${name}}`, ...schema }, required: false });
    at.warn(`holds "{${name}}", which nothing declares. It stays text, unless a run is given the param ${name}.`);
  }
}

function fieldOf(output: string): string {
  return TAKEN_FIELDS.includes(output) ? `output_${output}` : output;
}
