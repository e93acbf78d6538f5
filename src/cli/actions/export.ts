import { existsSync, realpathSync } from 'node:fs';
import type { ExportFormat } from '../../analysis/export/ExportFormat.js';
import { exportAs } from '../../analysis/export/exportAs.js';
import type { Catalog } from '../../programs/Catalog.js';
import type { Program } from '../../programs/Program.js';
import { plain } from '../../values/plain.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import type { Invocation } from '../Invocation.js';
import { outputFile, writeOutput } from '../outputFile.js';

export async function exportProgram(
  call: Invocation,
  name: string,
  { format, output }: { format: ExportFormat; output?: string },
): Promise<void> {
  const { catalog, project } = call.service;
  const program = await catalog.findOrOpen(name, process.cwd());
  const text = await exportAs(format, program);
  const file = outputFile(output);
  if (file && isSameFile(file, program.file))
    throw new StepchartError('InvalidArgument', `${file} is the program itself. Give --output another file.`);
  if (file) await writeOutput(project, file, [`${text}\n`]);
  if (format === 'skill') await warnIfNotFoundByName(catalog, program);
  if (format === 'json' && !program.source) {
    console.error(
      "This is the program's structure, without its code. Run as a chart, it would take the agent's word for every step.",
    );
  }
  const value = format === 'json' ? JSON.parse(text) : { program: program.name, format, text, file };
  call.print(value, () => (file ? `Wrote ${plain(file)}` : text));
}

/** An agent can start a program only by its name. */
async function warnIfNotFoundByName(catalog: Catalog, { name, file }: Program): Promise<void> {
  const found = await catalog.find(name).catch(() => undefined);
  if (found && isSameFile(found.file, file)) return;
  const problem = `The skill starts ${quote(name)} by name, and that name does not lead to ${file}.`;
  console.error(plain(`${problem} Put the program in ${catalog.folders[0]}.`));
}

function isSameFile(one: string, other: string): boolean {
  return existsSync(one) && existsSync(other) && realpathSync(one) === realpathSync(other);
}
