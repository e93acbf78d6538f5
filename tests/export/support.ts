import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Catalog } from '../../src/programs/Catalog.js';

const codeIn = (folder) =>
  readdirSync(folder).flatMap((name) => (/^[^_].*\.ts$/.test(name) ? `${folder}/${name}` : []));

export const release = 'tests/export/programs/release.ts';
export const bundledFiles = codeIn('machines');
export const programFiles = [...bundledFiles, ...codeIn('docs/examples'), release];

const catalog = new Catalog([]);
export const open = (file) => catalog.open(resolve(file));

/** A program with this machine, without a file. */
export const programWith = (machine, fields = {}) => ({
  name: machine.id,
  description: '',
  paramsSchema: {},
  bundle: { machine },
  ...fields,
});

export const awkwardTexts = [
  '<script>alert("x")</script> & ]]>',
  'a --> b : c; %% {d} [*] `e` $(f)',
  'direction LR',
  'two\nlines\u0007',
  '__proto__',
  'v1.2 \\ "quoted"',
  '審査を待っています、もう少しお待ちください',
  '🚀👩‍👩‍👧 ready',
  'W'.repeat(90),
];
