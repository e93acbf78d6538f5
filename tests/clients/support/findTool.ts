import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Where a system tool is. `ip` is often in a folder that only root has on its PATH. */
export function findTool(name) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin', '/sbin'];
  const file = folders.map((folder) => join(folder, name)).find(existsSync);
  if (!file) throw new Error(`The tests of real clients need "${name}", which is not on PATH. Install it.`);
  return file;
}
