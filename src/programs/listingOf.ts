import type { ProgramListing } from '../steps/Host.js';
import { fieldsOf } from '../values/json.js';
import type { Reading } from './BuildCache.js';
import type { Program } from './Program.js';

/** Of several programs with one name, the first is listed. */
export function listingOf(readings: readonly Reading[], filter = ''): ProgramListing {
  const wanted = filter.toLowerCase();
  const byName = new Map<string, Program>();
  for (const { program } of readings) if (program && !byName.has(program.name)) byName.set(program.name, program);
  const programs = [...byName.values()]
    .filter(({ name, description }) => !wanted || `${name}\n${description}`.toLowerCase().includes(wanted))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(describe);
  return { programs, problems: readings.flatMap(({ problem }) => problem ?? []) };
}

function describe({ name, description, paramsSchema }: Program): ProgramListing['programs'][number] {
  const { properties, required } = fieldsOf(paramsSchema);
  return {
    name,
    description,
    params_schema: fieldsOf(properties),
    required_params: Array.isArray(required) ? required : [],
  };
}
