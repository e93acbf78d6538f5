import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export type Place = 'project' | 'global';

/** The folder of each place, the project's first. */
export function rootsOf(workspace: string): Readonly<Record<Place, string>> {
  return { project: workspace, global: process.env.HOME || homedir() };
}

/** `path` in each place, the project's first. */
export function inEachPlace(workspace: string, ...path: string[]): { place: Place; path: string }[] {
  const roots = rootsOf(workspace);
  const places: Place[] = roots.project === roots.global ? ['project'] : ['project', 'global'];
  return places.map((place) => ({ place, path: join(roots[place], ...path) }));
}

/** The paths in a folder, in order and without hidden ones. A folder that cannot be read has none. */
export function pathsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    return names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}

export function markdownIn(folder: string): string[] {
  return pathsIn(folder).filter((path) => /\.md$/i.test(path));
}

/** The Markdown files in a folder, and in the folders just below it. */
export function groupedMarkdownIn(folder: string): string[] {
  return [folder, ...pathsIn(folder)].flatMap(markdownIn);
}
