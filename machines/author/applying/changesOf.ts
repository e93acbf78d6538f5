import { type Files, installedPath } from '../components/Component.js';
import type { Candidate } from '../generating/prepare.js';

export type Changes = Readonly<Record<string, string | null>>;

/** What a draft changes in its scope, by installed path. A file that the agent removed from the copy is deleted. */
export function changesOf(files: Files, { copied, installed }: Pick<Candidate, 'copied' | 'installed'>): Changes {
  const all = Object.entries(files);
  const changed = [
    ...all.filter(([path, text]) => !installed.includes(path) || copied[path] !== text),
    ...installed.filter((path) => !Object.hasOwn(files, path)).map((path) => [path, null] as const),
  ];
  return Object.fromEntries((changed.length > 0 ? changed : all).map(([path, text]) => [installedPath(path), text]));
}
