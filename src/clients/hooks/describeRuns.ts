import { openOfKind, type Run } from '../../runs/Run.js';
import type { InstructionInput } from '../../steps/instruction.js';
import { quote } from '../../values/text.js';

/** Claude Code gives the model only the first part of a hook's text if that is over 10,000 characters. */
const ROOM = 9000;
/** So many runs still get a useful share of that room. */
export const MOST_RUNS = 10;
const CUT = '… (cut short: sequencer_current gives all of it)';

/** Where each run stands and what it asks, within a hook's limit. Earlier runs get the most room. */
export function describeRuns(runs: readonly Run[], remarkOn: (run: Run) => string = () => ''): string {
  const shown = runs.slice(0, MOST_RUNS);
  const least = ROOM / MOST_RUNS / 1.5;
  let room = ROOM;
  const parts = shown.map((run, index) => {
    const heading = `Run ${run.id} of ${quote(run.row.program)}${remarkOn(run)}`;
    const part = cut(`${heading} ${standing(run)}`, room - (shown.length - 1 - index) * least);
    room -= part.length;
    return part;
  });
  return [...parts, ...(runs.length > shown.length ? ['There are more: sequencer_list gives them all.'] : [])].join(
    '\n\n',
  );
}

function standing({ row, snapshot: { state } }: Run): string {
  const [first, ...others] = openOfKind(state, 'instruction');
  if (!first) {
    if (row.awaitsPerson) return 'waits for a person to answer an approval. You must not answer it for them.';
    if (row.status === 'waiting') return 'waits for a timer or an event.';
    return 'is running a step itself. Wait for it: call sequencer_current with wait_seconds.';
  }
  const { ticket, input, options } = first.node;
  const { text, schema = options.schema } = input as unknown as InstructionInput;
  return [
    `awaits the result of step ${ticket.step}${others.length > 0 ? `, and of ${others.length} more` : ''}. Its instruction:`,
    text,
    ticket.refusal && `The last result was refused: ${ticket.refusal}`,
    schema && `The result must fit: ${JSON.stringify(schema)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function cut(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length - CUT.length).replace(/\p{Cs}$/u, '') + CUT;
}
