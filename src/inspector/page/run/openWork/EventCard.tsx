import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { MASK } from '../../../../telemetry/masking/Stretch.js';
import { isRecord, type Json } from '../../../../values/json.js';
import type { RunPage } from '../../../api.js';
import { useAction } from '../../live/useAction.js';
import { Dialog } from '../../parts/Dialog.js';
import { Icon } from '../../parts/Icon.js';
import { SchemaDetails } from './SchemaDetails.js';

interface Props {
  readonly run: RunPage;
  readonly name: string;
  readonly schema: Json;
}

/** A declared event that the run listens to. */
export function EventCard({ run, name, schema }: Props): VNode {
  const [isOpen, setOpen] = useState(false);
  const [notice, setNotice] = useState<string>();
  function onClose(said?: string): void {
    setOpen(false);
    setNotice(said);
  }
  return (
    <div class="card waiting">
      <Icon name="internal" />
      <span>
        Listens for <code>{name}</code>. {notice && <output class="warn">{notice}</output>}
      </span>
      {run.mayAct && !run.closed && (
        <button type="button" aria-label={`Send ${name}`} onClick={() => setOpen(true)}>
          Send…
        </button>
      )}
      {isOpen && <SendDialog run={run} name={name} schema={schema} onClose={onClose} />}
    </div>
  );
}

function SendDialog({ run, name, schema, onClose }: Props & { onClose: (notice?: string) => void }): VNode {
  const { act, isBusy, problem } = useAction(run.id);
  const [syntaxProblem, setSyntaxProblem] = useState<string>();
  async function onConfirm(fields: FormData): Promise<void> {
    const text = String(fields.get('data')).trim();
    try {
      const data: Json | undefined = text === '' ? undefined : JSON.parse(text);
      setSyntaxProblem(undefined);
      const acted = await act({ type: 'send', event: name, data });
      if (acted) onClose(acted.notice);
    } catch (error) {
      setSyntaxProblem(`The data must be JSON, such as {"key": "text"}: ${(error as Error).message}`);
    }
  }
  return (
    <Dialog
      title={`Send ${name}`}
      verb="Send"
      isBusy={isBusy}
      problem={syntaxProblem ?? problem}
      onConfirm={onConfirm}
      onClose={() => onClose()}
    >
      <label class="field">
        Data, as JSON
        <textarea
          name="data"
          class="code"
          rows={5}
          placeholder="Optional"
          spellcheck={false}
          defaultValue={JSON.stringify(outlineOf(schema), withoutMasks, 2)}
        />
      </label>
      <SchemaDetails title="Its schema" schema={schema} />
    </Dialog>
  );
}

/** A mask stands for a value, and must not be sent in its place. */
function withoutMasks(key: string, value: unknown): unknown {
  if (key.includes(MASK)) return undefined;
  return typeof value === 'string' && value.includes(MASK) ? '' : value;
}

/** The required fields, for a person to fill in. */
function outlineOf(schema: unknown): unknown {
  if (!isRecord(schema)) return undefined;
  const { type, required, properties, enum: options } = schema;
  if (Array.isArray(required))
    return Object.fromEntries(required.map((key) => [key, outlineOf(isRecord(properties) && properties[key]) ?? null]));
  const blanks: Record<string, Json> = { string: '', number: 0, integer: 0, boolean: false, array: [], object: {} };
  return schema.default ?? (Array.isArray(options) ? options[0] : blanks[String(type)]);
}
