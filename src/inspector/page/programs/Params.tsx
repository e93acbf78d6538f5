import type { VNode } from 'preact';
import { fieldsOf, type Json } from '../../../values/json.js';
import { shellWord } from '../../../values/shellWord.js';

/** A program's params, and the command that starts it. */
export function Params({ name, schema }: { name: string; schema: Json }): VNode {
  const { properties, required } = fieldsOf(schema);
  const params = Object.entries(fieldsOf(properties));
  const needed = Array.isArray(required) ? required : [];
  return (
    <section aria-label="Params">
      <h2>Params</h2>
      {params.length === 0 && <p class="faint">It declares none.</p>}
      <dl class="params">
        {params.map(([key, param]) => (
          <Param key={key} name={key} schema={param} isRequired={needed.includes(key)} />
        ))}
      </dl>
      <h2>Start it</h2>
      <code class="command">
        {['stepchart start', shellWord(name), ...needed.map((key) => `--param ${shellWord(String(key))}=…`)].join(' ')}
      </code>
    </section>
  );
}

function Param({ name, schema, isRequired }: { name: string; schema: unknown; isRequired: boolean }): VNode {
  const { type, enum: options, default: fallback, description } = fieldsOf(schema);
  const allowed = [options ?? type ?? 'any'].flat().map((one) => (typeof one === 'string' ? one : JSON.stringify(one)));
  return (
    <div>
      <dt>
        <code>{name}</code>
        <span class="faint">{allowed.join(' | ')}</span>
        {isRequired && <span class="warn">required</span>}
        {fallback !== undefined && <code class="one-line faint">= {JSON.stringify(fallback)}</code>}
      </dt>
      {description !== undefined && <dd>{String(description)}</dd>}
    </div>
  );
}
