import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Catalog } from '../programs/Catalog.js';
import { stemOf } from '../programs/fileNames.js';
import type { Program } from '../programs/Program.js';
import { formatProblem } from '../project/readText.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import { typescriptTemplate, yamlTemplate } from './templates.js';
import { writeNew } from './writeNew.js';

export interface NewOptions {
  readonly yaml?: boolean;
  readonly from?: Program;
}

export interface Created {
  readonly ok: true;
  readonly name: string;
  readonly path: string;
  readonly written: readonly string[];
}

/** Writes a program that works into a programs folder, or writes nothing. */
export async function newProgram(
  catalog: Catalog,
  folder: string,
  name: string,
  options: NewOptions,
): Promise<Created> {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,63}$/u.test(name)) {
    throw refusal(`${quote(name)} cannot be a program's name. Use up to 64 letters, digits, - and _, as in fix-bug.`);
  }
  const files = await filesOf(folder, name, options);
  const namesake = (await catalog.over([folder]).readAll()).find(
    ({ file, program }) => program?.name === name || stemOf(file) === name,
  );
  const obstacle =
    namesake?.file ?? (files.size > 1 && existsSync(join(folder, name)) ? join(folder, name) : undefined);
  if (obstacle) throw refusal(`${obstacle} has that name already. Choose another, or edit that one.`);

  const written: string[] = [];
  try {
    for (const [path, content] of files) {
      if (!writeNew(join(folder, path), content)) throw refusal(`${join(folder, path)} exists. Choose another name.`);
      written.push(join(folder, path));
    }
    const path = written[0] ?? '';
    const { program, problem } = await catalog.read(path);
    if (problem) throw refusal(`The copy would not load: ${formatProblem(problem)}. Copy the program by hand.`);
    if (program.name !== name)
      throw refusal(`The id of ${quote(program.name)} is computed, so the copy cannot be renamed. Copy it by hand.`);
    return { ok: true, name, path, written };
  } catch (error) {
    for (const file of written) rmSync(file);
    if (files.size > 1) rmSync(join(folder, name), { recursive: true, force: true });
    throw error;
  }
}

async function filesOf(folder: string, name: string, { yaml, from }: NewOptions): Promise<Map<string, string>> {
  if (from) return (await import('./copyOf.js')).copyOf(from, name);
  if (!yaml) return new Map([[`${name}.ts`, typescriptTemplate(name)]]);
  const schema = '../editor/chart.schema.json';
  const header = existsSync(join(folder, schema)) ? `# yaml-language-server: $schema=${schema}\n` : '';
  return new Map([[`${name}.yaml`, header + yamlTemplate(name)]]);
}

function refusal(message: string): StepchartError {
  return new StepchartError('InvalidArgument', `Nothing was written. ${message}`);
}
