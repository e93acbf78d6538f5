import { isRecord } from '../../../values/json.js';
import { withoutColours } from '../../../values/withoutColours.js';
import { type Content, html } from './html.js';

/** An object is shown field by field, so that its texts, such as a command's output, keep their lines. */
export function valueView(value: unknown): Content {
  if (value === undefined || value === '') return undefined;
  if (!isRecord(value)) return html`<pre class="value">${textOf(value)}</pre>`;
  const fields = Object.entries(value).filter(([, member]) => member !== undefined && member !== '');
  const rows = fields.map(([key, member]) => html`<dt>${key}</dt><dd><pre>${textOf(member)}</pre></dd>`);
  return rows.length > 0 && html`<dl class="value">${rows}</dl>`;
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return withoutColours(value).trimEnd();
  const line = JSON.stringify(value);
  return line.length <= 90 ? line : JSON.stringify(value, null, 2);
}
