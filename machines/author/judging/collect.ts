import { isAbsolute, join, relative, sep } from 'node:path';
import { describeError, effect, type SchemaType } from 'stepchart';
import { checkFrontmatter, planApply, readFolder } from 'stepchart/kit';
import { flag, objectOf, string, texts } from '../../shared/schemaParts.js';
import { changesOf } from '../applying/changesOf.js';
import { type Component, type Files, isEntry, labelOf, owns, type Scope } from '../components/Component.js';
import type { Candidate } from '../generating/prepare.js';
import { type Finding, findings, mistake, relativeTo } from './Finding.js';
import { seal } from './seal.js';
import { scriptsWithoutShebang, untestedScripts } from './skillScripts.js';
import { testsIn } from './skillTests.js';

/** More than a person can be asked to read. */
const MOST_CHARACTERS = 1_000_000;

const schema = objectOf({ files: texts, findings, hasCode: flag, preview: string });

/** `files` is from here on the only copy: it is what is shown, judged and applied. */
export type Draft = SchemaType<typeof schema>;

export const noDraft: Draft = { files: {}, findings: [], hasCode: false, preview: '' };

export interface Submission {
  readonly scope: Scope;
  readonly components: readonly Component[];
  readonly candidate: Candidate;
  /** Files that came in the agent's result. */
  readonly sent: Files;
}

/** Reads the candidate folder once, and finds all that can be found without loading a program. */
export const collect = effect({
  schema,
  async run({ scope, components, candidate, sent }: Submission, host): Promise<Draft> {
    const read = await readFolder(candidate.folder);
    const files = arranged({ ...read.files, ...sent }, components, candidate);
    const refused = (found: Finding[]): Draft => ({ ...noDraft, findings: found });
    const layout = [
      ...read.problems.map(({ file, message }) => mistake('UnreadableFile', file, message)),
      ...layoutMistakes(files, components),
    ];
    if (layout.length > 0) return refused(layout);
    let preview: string;
    try {
      // Every file is written to the sealed copy, so the paths of unchanged ones must be admitted too.
      await planApply(host, { scope, files: changesOf(files, { copied: {}, installed: [] }) });
      ({ preview } = await planApply(host, { scope, files: changesOf(files, candidate) }));
    } catch (error) {
      return refused([mistake('RefusedPath', undefined, describeError(error))]);
    }

    const folder = seal({ scope, components, files }, host);
    const found = components.flatMap((component) => [
      ...untestedScripts(component, files),
      ...scriptsWithoutShebang(component, files, candidate.copied),
    ]);
    for (const { kind, entry } of components) {
      if (kind !== 'program' && kind !== 'type') found.push(...(await checkFrontmatter(join(folder, entry), kind)));
    }
    return { files, findings: relativeTo(folder, found), hasCode: hasCode(files), preview };
  },
});

/** Whether judging these files could run any of them. Programs can import code that has other endings, or none. */
export function hasCode(files: Files): boolean {
  const isLoadable = (path: string): boolean => path.startsWith('programs/') && !/\.(ya?ml|json|md|txt)$/.test(path);
  return testsIn(files).length > 0 || Object.keys(files).some(isLoadable);
}

/** Forgives a file that is placed as in the project or a folder too high, and a copy that a new main file replaces. */
function arranged(files: Files, components: readonly Component[], { folder, copied }: Candidate): Files {
  const placed = Object.entries(files).map(([given, text]): [string, string] => {
    const path = (isAbsolute(given) ? relative(folder, given).replaceAll(sep, '/') : given).replace(
      /^(\.\/)?(\.claude\/(sequencer\/)?)?/,
      '',
    );
    const guesses = [path, ...components.map(({ kind }) => `${kind}s/${path}`)];
    return [guesses.find((guess) => components.some((component) => owns(component, guess))) ?? given, text];
  });
  const isCopy = ([path, text]: [string, string]): boolean => copied[path] === text;
  const isReplaced = ([path]: [string, string]): boolean =>
    components.some((one) => isEntry(one, path) && placed.some((other) => !isCopy(other) && isEntry(one, other[0])));
  return Object.fromEntries([
    ...placed.filter((file) => isCopy(file) && !isReplaced(file)),
    ...placed.filter((file) => !isCopy(file)),
  ]);
}

function layoutMistakes(files: Files, components: readonly Component[]): Finding[] {
  const paths = Object.keys(files);
  if (Object.values(files).join('').length > MOST_CHARACTERS) {
    return [mistake('TooLarge', undefined, `The files hold over ${MOST_CHARACTERS} characters. Leave out the data.`)];
  }
  const strays = paths.filter((path) => !components.some((component) => owns(component, path)));
  return [
    ...components.flatMap((component) => {
      const [entry, other] = paths.filter((path) => isEntry(component, path));
      if (!entry)
        return mistake('MissingFile', component.entry, `The ${labelOf(component)} needs this file. Write it.`);
      return other ? mistake('TwoFiles', other, `${entry} is the same program. Remove one.`) : [];
    }),
    ...strays.map((path) => mistake('StrayFile', path, 'No component of the design has this file. Move or remove it.')),
  ];
}
