import { createWriteStream, existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { history } from '../../runs/journal/readJournal.js';
import { exportHistory } from '../../telemetry/export/exportHistory.js';
import { type HistoryFormat, historyFormats } from '../../telemetry/export/historyFormats.js';
import { type Masker, revealing } from '../../telemetry/Masker.js';
import { maskEntry } from '../../telemetry/maskEntry.js';
import { maskerOfRun } from '../../telemetry/maskerOfRun.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import { messageOf } from '../../values/text.js';
import { formatHistory } from '../format/formatHistory.js';
import { flushOutput, writeOut } from '../guardProcess.js';
import type { Invocation } from '../Invocation.js';
import { printJson } from '../output.js';
import { outputFile } from '../outputFile.js';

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
  const format = options.format ?? (file ? formatOf(file) : json && !process.stdout.isTTY ? 'json' : undefined);
  if (!format) {
    const entries = (await history(service, id)).slice(0, seq).map((entry) => maskEntry(entry, masker));
    return call.print(entries, formatHistory);
  }
  const chunks = exportHistory(format, { service, id, seq, masker });
  if (file) {
    await writeFile(file, chunks, service.project.stateFolder, options.reveal);
    call.print({ instance_id: id, format, file }, () => `Wrote ${plain(file)}`);
  } else if (json && format !== 'json') printJson({ instance_id: id, format, text: await readAll(chunks) });
  else {
    for await (const chunk of chunks) {
      writeOut(process.stdout.isTTY ? plain(chunk) : chunk);
      // This gives an error once the reader has gone, as `head` does.
      if (await flushOutput()) return;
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

async function writeFile(
  file: string,
  chunks: AsyncGenerator<string>,
  stateFolder: string,
  isPrivate = false,
): Promise<void> {
  const refusal = (cause: string): StepchartError =>
    new StepchartError('InvalidArgument', `Cannot write ${file}: ${cause}. Give --output another file.`);
  if (
    existsSync(file) &&
    existsSync(stateFolder) &&
    realpathSync(file).startsWith(join(realpathSync(stateFolder), 'stepchart.db'))
  )
    throw refusal("it is Stepchart's database");
  // A report that cannot be made fails here, before an earlier one is overwritten.
  const first = await chunks.next();
  try {
    mkdirSync(dirname(file), { recursive: true });
    const stream = createWriteStream(file, { mode: isPrivate ? 0o600 : 0o666 });
    stream.write(first.value ?? '');
    await pipeline(chunks, stream);
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? refusal(messageOf(error)) : error;
  }
}
