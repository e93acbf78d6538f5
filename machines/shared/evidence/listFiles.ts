import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const MOST_FILES = 500_000;

/** What tools write as they go, and is nobody's work even where git does not ignore it. */
const NOT_WORK = new RegExp(
  `(^|/)(${[
    String.raw`\.(git|hg|svn|jj|venv|tox|gradle|cache|nyc_output|coverage|eslintcache|DS_Store)`,
    String.raw`node_modules|__pycache__|\.\w+_cache|[^/]*\.tsbuildinfo|stepchart\.db[^/]*`,
    String.raw`\.claude/(tmp|settings\.local\.json|sequencer/(state|lessons|rules))`,
  ].join('|')})(/|$)`,
);

/**
 * The files below a folder that git tracks or would add. A repository within it is one entry.
 * Undefined if git is missing, or knows of none there. It only reads: the index is never refreshed.
 */
export function filesInGit(folder: string): string[] | undefined {
  try {
    const printed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const paths = printed.split('\0').map((path) => path.replace(/\/$/, ''));
    const files = paths.filter((path) => path !== '' && path !== '.' && !NOT_WORK.test(path));
    return files.length > 0 ? files : undefined;
  } catch {
    return undefined;
  }
}

/** The files below a folder. Links are not followed. */
export function filesOnDisk(folder: string): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const within of folders) {
    for (const entry of entriesOf(join(folder, within))) {
      const path = within + entry.name;
      if (NOT_WORK.test(path)) continue;
      if (entry.isDirectory()) folders.push(`${path}/`);
      else files.push(path);
    }
    if (files.length + folders.length > MOST_FILES) {
      throw new Error(
        `${folder} holds over ${MOST_FILES} files. Make it a git repository, and ignore what is generated.`,
      );
    }
  }
  return files;
}

function entriesOf(folder: string) {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
