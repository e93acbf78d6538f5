import type { Reading } from '../../../programs/BuildCache.js';
import { originOf } from '../../../programs/originOf.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import type { ProgramLine } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { readingsByName } from './readings.js';

export function programLineOf(
  inspector: Inspector,
  name: string,
  { file, program }: Reading,
  masker: Masker,
): ProgramLine {
  const description = masker.text(program?.description ?? '');
  const { scope } = originOf(file, inspector.service.project);
  return { name, description, scope, file: inspector.shown(file), loads: Boolean(program) };
}

export async function listPrograms(inspector: Inspector): Promise<ProgramLine[]> {
  const masker = inspector.maskerOfProject();
  return [...(await readingsByName(inspector))]
    .map(([name, reading]) => programLineOf(inspector, name, reading, masker))
    .sort((a, b) => a.name.localeCompare(b.name));
}
