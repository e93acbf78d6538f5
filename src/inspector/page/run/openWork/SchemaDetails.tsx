import type { VNode } from 'preact';
import { fieldsOf, type Json } from '../../../../values/json.js';
import { LongText } from '../../parts/LongText.js';

/** A schema, folded. One that allows anything is not worth showing. */
export function SchemaDetails({ title, schema }: { title: string; schema?: Json }): VNode | null {
  if (Object.keys(fieldsOf(schema)).length === 0) return null;
  return (
    <details>
      <summary class="faint">{title}</summary>
      <LongText text={JSON.stringify(schema, null, 2)} kind="code" />
    </details>
  );
}
