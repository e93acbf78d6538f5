import { Alias } from 'yaml';
import type { Json, JsonObject } from '../../values/json.js';
import { variable } from '../procedure/template.js';

const STATE = "{{ event.actorId | replace: '@', '.' | split: '.' | last }}";

/** What each kind of outcome adds to the results that later steps are told. */
const NOTES = {
  noteResult: '{{ event.output.summary }}',
  noteProgram: '{{ event.output }}',
  noteApproval: "approved. {{ event.output.choice | default: '' }} {{ event.output.note }}",
  noteCommand: 'passed.',
  noteFailure: 'FAILED. {{ event.error.message }}',
  noteRejection: 'REJECTED. {{ event.error.note }}',
  noteCommandFailure: `FAILED. {{ event.error.message }}
{% assign printed = event.error.stdout | append: event.error.stderr -%}
{% assign tail = printed.size | minus: 4000 | at_least: 0 -%}
{{ printed | slice: tail, 4000 }}`,
};

export type Note = keyof typeof NOTES;

/** What many states have in common. It is written once, under an anchor, and only if a state uses it. */
export class SharedValues {
  readonly values: Record<string, Json> = {};
  readonly context: Record<string, Json> = { results: '' };

  constructor(readonly counts: boolean) {
    if (counts) Object.assign(this.context, { succeeded: 0, failed: 0 });
  }

  alias(name: string, value: Json): Alias {
    this.values[name] ??= value;
    return new Alias(name);
  }

  /** The action that records a step's outcome. */
  note(note: Note): Alias {
    const isFailure = NOTES[note].includes('event.error');
    const results = `{{ context.results | default: '## Results so far' }}\n- ${STATE}: ${NOTES[note]}`;
    const count = isFailure ? 'failed' : 'succeeded';
    if (isFailure) this.context.failure = '';
    // Where steps are counted, several may fail before the run ends.
    const earlier = this.counts ? '{{ context.failure }}\n- ' : '';
    return this.alias(
      note,
      assign({
        results,
        ...(isFailure && { failure: `${earlier}${STATE}: {{ event.error.message }}` }),
        ...(this.counts && this.#increment(count)),
      }),
    );
  }

  /** The action that counts one more round of a loop. */
  count(counter: string): Alias {
    return this.alias(`count-${counter}`, assign(this.#increment(counter)));
  }

  #increment(counter: string): JsonObject {
    this.context[counter] = 0;
    return { [counter]: `{{ ${variable('context', counter)} | plus: 1 }}` };
  }
}

export function assign(params: JsonObject): JsonObject {
  return { type: 'assign', params };
}
