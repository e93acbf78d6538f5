import { extname } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { history } from '../../runs/journal/readJournal.js';
import { exportHistory } from '../../telemetry/export/exportHistory.js';
import { type HistoryFormat, historyFormats } from '../../telemetry/export/historyFormats.js';
import { type Masker, revealing } from '../../telemetry/masking/Masker.js';
import { maskEntry } from '../../telemetry/masking/maskEntry.js';
import { maskerOfRun } from '../../telemetry/masking/maskerOfRun.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import { formatHistory } from '../format/formatHistory.js';
import type { Invocation } from '../Invocation.js';
import { flushOutput, printJson, writeOut } from '../output.js';
import { outputFile, writeOutput } from '../outputFile.js';

interface HistoryOptions {
  readonly format?: HistoryFormat;
  readonly output?: string;
  readonly reveal?: boolean;
}

export async function printHistory(call: Invocation, prefix: string, options: HistoryOptions): Promise<void> {
  const id = await call.idOf(prefix);
  // Entries that come after this are left out, since the masker may not know their secrets.
  const { seq } = await call.service.ledger.readRow(id);
  const masker = options.reveal ? revealing : await maskerOfRun(call.service, id);
  await deliver(call, id, seq, masker, options);
  if (masker.problem) console.error(plain(`Texts are masked whole. ${masker.problem}`));
}

async function deliver(
  call: Invocation,
  id: string,
  seq: number,
  masker: Masker,
  options: HistoryOptions,
): Promise<void> {
  const { service, json } = call;
  const file = outputFile(options.output);
  const isPipedJson = json && !process.stdout.isTTY;
  const format = options.format ?? (file ? formatOf(file) : isPipedJson ? 'json' : undefined);
  if (!format) {
    const entries = (await history(service, id)).slice(0, seq).map((entry) => maskEntry(entry, masker));
    return call.print(entries, formatHistory);
  }
  const chunks = exportHistory(format, { service, id, seq, masker });
  if (file) {
    await writeOutput(service.project, file, await started(chunks), { isPrivate: options.reveal });
    call.print({ instance_id: id, format, file }, () => `Wrote ${plain(file)}`);
  } else if (json && format !== 'json') printJson({ instance_id: id, format, text: await readAll(chunks) });
  else {
    for await (const chunk of chunks) {
      writeOut(process.stdout.isTTY ? plain(chunk) : chunk);
      if (!(await flushOutput())) return;
    }
  }
}

function formatOf(file: string): HistoryFormat {
  const format = historyFormats.find((name) => extname(file).toLowerCase() === `.${name}`);
  if (format) return format;
  throw new StepchartError(
    'InvalidArgument',
    `The name ${file} does not say what to write. Add --format with one of: ${historyFormats.join(', ')}.`,
  );
}

/** Makes the first chunk now, so that a report that cannot be made fails before an earlier one is overwritten. */
async function started(chunks: AsyncGenerator<string>): Promise<AsyncIterable<string>> {
  const first = await chunks.next();
  return (async function* () {
    if (!first.done) yield first.value;
    yield* chunks;
  })();
}
