import { foldersOf, keyOf } from '../files/paths.js';
import { bitOf } from './Graph.js';

interface Claim {
  readonly path: string;
  /** A bit mask. */
  jobs: bigint;
}

/** Which jobs write which paths. A folder overlaps all that is in it, and case makes no difference. */
export class Writers {
  readonly #claims = new Map<string, Claim>();
  readonly #within = new Map<string, Claim[]>();

  constructor(pathsByJob: readonly (readonly string[])[]) {
    for (const [place, paths] of pathsByJob.entries()) for (const path of paths) this.#claim(path).jobs |= bitOf(place);
  }

  overlapping(path: string): Claim[] {
    const key = keyOf(path);
    const around = [...foldersOf(key), key].flatMap((one) => this.#claims.get(one) ?? []);
    return [...around, ...(this.#within.get(key) ?? [])];
  }

  #claim(path: string): Claim {
    const key = keyOf(path);
    const known = this.#claims.get(key);
    if (known) return known;
    const claim = { path, jobs: 0n };
    this.#claims.set(key, claim);
    for (const folder of foldersOf(key)) {
      const claims = this.#within.get(folder) ?? [];
      claims.push(claim);
      this.#within.set(folder, claims);
    }
    return claim;
  }
}
