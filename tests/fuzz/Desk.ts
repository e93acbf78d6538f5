import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packageFolder } from '../../src/project/installation.js';
import { projectAt } from '../../src/project/Project.js';

/** An empty project, for the readers that take a file. */
export class Desk {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'stepchart-fuzz-')));
  project = projectAt(
    { sharedProgramFolders: [], userSettingsFile: join(this.folder, 'none.json'), stateFolder: this.folder },
    this.folder,
  );

  write(path, text) {
    const file = join(this.folder, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export function sample(name) {
  return readFileSync(join(packageFolder, 'tests/fuzz/samples', name), 'utf8');
}
