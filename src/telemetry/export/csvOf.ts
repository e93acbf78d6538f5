import { stringify } from 'csv-stringify/sync';
import type { HistoryEntry } from '../../runs/journal/readJournal.js';
import { detailOf, payloadOf } from '../describeEntry.js';
import type { StepRecord } from '../StepFold.js';
import { type Excerpt, entriesWithSteps } from './Excerpt.js';

type Cell = (entry: HistoryEntry, step: StepRecord | undefined) => string | number | null | undefined;

const columns: Readonly<Record<string, Cell>> = {
  seq: ({ seq }) => seq,
  at: ({ at }) => at,
  type: ({ type }) => type,
  step_no: ({ step_no }) => step_no,
  kind: (_, step) => step?.kind,
  state: (_, step) => step?.state,
  step_outcome: (_, step) => step?.outcome,
  duration_ms: (_, step) => step?.duration_ms,
  channel: ({ caller }) => caller.channel,
  client: ({ caller }) => caller.client,
  user: ({ caller }) => caller.user,
  state_before: ({ state_before }) => state_before.join(', '),
  state_after: ({ state_after }) => state_after.join(', '),
  run_outcome: ({ outcome }) => outcome?.status,
  detail: detailOf,
  payload: (entry) => JSON.stringify(payloadOf(entry)),
  opened: ({ opened }) => JSON.stringify(opened),
  input_tokens: ({ usage }) => usage?.input_tokens,
  output_tokens: ({ usage }) => usage?.output_tokens,
  cost_usd: ({ usage }) => usage?.cost_usd,
  cost_estimated: ({ usage }) => usage?.cost_estimated?.toString(),
  hash: ({ hash }) => hash,
};

/** The library's own guard looks only at the first character, and some spreadsheets trim a cell before they read it. */
const FORMULA = /^(?:[\t\r\n]|[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠])/u;

/** One row for each entry. */
export async function* csvOf(excerpt: Excerpt): AsyncGenerator<string> {
  yield rowOf(Object.keys(columns));
  for await (const [entry, step] of entriesWithSteps(excerpt)) {
    yield rowOf(Object.values(columns).map((cell) => cell(entry, step)));
  }
}

function rowOf(cells: readonly ReturnType<Cell>[]): string {
  return stringify([cells], {
    record_delimiter: 'windows',
    // Other programs end a row at a bare line feed, or a cell at a semicolon or a tab.
    quoted_match: /[\r\n;\t]/,
    cast: { string: (text) => (FORMULA.test(text) ? `'${text}` : text) },
  });
}
