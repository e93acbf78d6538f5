import { effect, type SchemaType } from 'stepchart';
import { listOf, objectOf, string, strings } from '../../shared/schemaParts.js';
import { filesOf, type Job } from '../plan/Plan.js';
import { hashOf, lackOf } from './content.js';

const hashes = listOf(objectOf({ path: string, hash: string }));

const fileReport = {
  ...objectOf({ hashes, changed: strings, lacking: strings }),
  examples: [{ hashes: [], changed: [], lacking: [] }],
} as const;

export type Hashes = SchemaType<typeof hashes>;
/** A job's inputs as they are, those that differ from before, and what is wrong with its outputs and evidence. */
export type FileReport = SchemaType<typeof fileReport>;

export function watchOn(job: Job, before: Hashes) {
  return { inputs: job.inputs, rewritten: job.rewritten, files: filesOf(job), before };
}

type Watch = ReturnType<typeof watchOn>;

async function reportOn(watch: Watch, workspace: string, known = new Map<string, string>()): Promise<FileReport> {
  const now: Hashes = [];
  for (const path of watch.inputs) {
    const key = JSON.stringify([path, watch.rewritten]);
    const hash = known.get(key) ?? (await hashOf(workspace, path, watch.rewritten));
    known.set(key, hash);
    now.push({ path, hash });
  }
  const before = new Map(watch.before.map(({ path, hash }) => [path, hash]));
  return {
    hashes: now,
    changed: now.flatMap(({ path, hash }) => (before.get(path) === hash ? [] : path)),
    lacking: watch.files.flatMap((path) => lackOf(workspace, path) ?? []),
  };
}

export function isAmiss({ changed, lacking }: FileReport): boolean {
  return changed.length + lacking.length > 0;
}

/** Looks at one job's files. */
export const look = effect({ run: (watch: Watch, { workspace }) => reportOn(watch, workspace), schema: fileReport });

/** Looks at the files of all finished jobs, and gives the places of those that are amiss. */
export const lookAtAll = effect({
  run: async (watches: readonly (Watch | null)[], { workspace }): Promise<number[]> => {
    const known = new Map<string, string>();
    const amiss: number[] = [];
    for (const [place, watch] of watches.entries()) {
      // A job whose files cannot be read meets the same error itself, and is blocked with it.
      if (watch && (await reportOn(watch, workspace, known).then(isAmiss, () => true))) amiss.push(place);
    }
    return amiss;
  },
  schema: { type: 'array', items: { type: 'integer', minimum: 0 }, examples: [[0]] },
});
