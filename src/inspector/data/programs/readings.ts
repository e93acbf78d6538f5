import type { Reading } from '../../../programs/BuildCache.js';
import { stemOf } from '../../../programs/fileNames.js';
import { StepchartError } from '../../../values/StepchartError.js';
import { quote } from '../../../values/text.js';
import type { Inspector } from '../../Inspector.js';

/** What each name stands for: a program, or a file that does not load. The page can name no other file. */
export async function readingsByName({ service }: Inspector): Promise<Map<string, Reading>> {
  const byName = new Map<string, Reading>();
  for (const reading of await service.catalog.readAll()) {
    const name = reading.program?.name ?? stemOf(reading.file);
    if (!byName.has(name)) byName.set(name, reading);
  }
  return byName;
}

export async function readingOf(inspector: Inspector, name: string): Promise<Reading> {
  const reading = (await readingsByName(inspector)).get(name);
  if (reading) return reading;
  throw new StepchartError('NotFound', `There is no program named ${quote(name)}. Choose one from the list.`);
}
