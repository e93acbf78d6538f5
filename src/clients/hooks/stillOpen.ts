import type { RunRow } from '../../../persistence/Store.js';
import type { Drivers } from './Drivers.js';
import type { RunReader } from './RunReader.js';

/** The rows of those driven runs that are open. The rest are released: runs also end by a timer or in a terminal. */
export async function stillOpen(ids: Iterable<string>, reader: RunReader, drivers: Drivers): Promise<RunRow[]> {
  const rows: RunRow[] = [];
  for (const id of ids) {
    const row = await reader.openRow(id);
    if (row) rows.push(row);
    else drivers.release(id);
  }
  return rows;
}
