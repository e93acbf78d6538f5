import { structuredPatch } from 'diff';
import { type Decision, isConflict, type PlannedFile } from './Plan.js';
import type { ScopeFiles } from './ScopeFiles.js';

/** Past this many edits a diff is slow to find, and no easier to read than both texts. */
const MOST_EDITS = 2000;
/** What a terminal would obey, or what would hide or reorder the text around it. */
const UNSEEN = /(?![\n\t])[\p{Cc}\u200B\u2028-\u202E\u2060-\u2069\u{E0000}-\u{E007F}]/gu;

const causes: Partial<Record<Decision, string>> = {
  'conflict-unmanaged-existing': 'no apply wrote it',
  'conflict-managed-drift': 'it was edited after the last apply',
};

/** What is to become of each file, and then the whole diff. */
export function previewOf(scopeFiles: ScopeFiles, files: readonly PlannedFile[]): string {
  const diffs = files.map(({ path, text }) => diffOf(path, scopeFiles.read(path).text, text));
  return [[`In ${scopeFiles.root}:`, ...files.map(lineOf)].join('\n'), ...diffs]
    .join('\n\n')
    .replace(UNSEEN, (character) => `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`);
}

function lineOf({ path, decision, text }: PlannedFile): string {
  if (!isConflict(decision)) return `  ${decision} ${path}`;
  const outcome = text === null ? 'it is not deleted' : 'it stays, and the new text is put beside it';
  return `  keep ${path} (${decision}: ${causes[decision]}, so ${outcome})`;
}

function diffOf(path: string, before: string | null, after: string | null): string {
  const marked = (mark: string, text: string | null): string[] =>
    text
      ? text
          .replace(/\n$/, '')
          .split('\n')
          .map((line) => mark + line)
      : [];
  const options = { context: 3, maxEditLength: MOST_EDITS, stripTrailingCr: true };
  const patch = before && after ? structuredPatch(path, path, before, after, '', '', options) : undefined;
  const lines = patch?.hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines,
  ]) ?? [...marked('-', before), ...marked('+', after)];
  return [`--- ${before === null ? '/dev/null' : path}`, `+++ ${after === null ? '/dev/null' : path}`, ...lines].join(
    '\n',
  );
}
