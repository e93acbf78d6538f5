import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../project/Project.js';
import { writeAtomically } from '../../project/writeAtomically.js';
import type { Run } from '../../runs/Run.js';

const RUN_ID = /^[0-9a-f]+$/;

/** The Claude Code conversation that this process works for, if any. */
export function currentConversation(env = process.env): string | undefined {
  return (!isUnattended(env) && env.CLAUDE_CODE_SESSION_ID) || undefined;
}

/** A headless agent of `stepchart run` has one step to do, and its runner sees to the rest. */
export function isUnattended(env = process.env): boolean {
  return env.STEPCHART_UNATTENDED === '1';
}

/**
 * Which conversation drives which open run, and where the Stop hook last held it. Each is a small file named for the run,
 * so taking a run over is one write. They are hints for the hooks: failing to keep one must never fail a step.
 */
export class Drivers {
  readonly #folder: string;

  constructor({ stateFolder }: Pick<Project, 'stateFolder'>) {
    this.#folder = join(stateFolder, 'drivers');
  }

  /** Gives a run to a conversation, or to a client that names none. */
  assign({ id, row }: Run, conversation: string | undefined): void {
    const driver = row.ended ? undefined : conversation;
    if (this.#read(id) === driver) return;
    this.release(id);
    if (driver !== undefined) this.#write(id, driver);
  }

  release(id: string): void {
    unlessItFails(() => {
      for (const name of [id, `${id}.held`]) if (RUN_ID.test(id)) rmSync(join(this.#folder, name), { force: true });
    });
  }

  /** Each run's id, with its conversation. */
  all(): Map<string, string | undefined> {
    const ids = unlessItFails(() => readdirSync(this.#folder))?.filter((name) => RUN_ID.test(name)) ?? [];
    return new Map(ids.map((id) => [id, this.#read(id)]));
  }

  /** Notes where a run is held. False if it was held there before, or if that cannot be noted: either way, let go. */
  hold(id: string, place: string): boolean {
    return this.#read(`${id}.held`) !== place && this.#write(`${id}.held`, place);
  }

  #read(name: string): string | undefined {
    const file = join(this.#folder, name);
    // Most clients name no conversation, and their steps should not pay for an exception.
    return existsSync(file) ? unlessItFails(() => readFileSync(file, 'utf8')) : undefined;
  }

  #write(name: string, text: string): boolean {
    const manner = { replace: true, flush: false, isPrivate: true };
    return unlessItFails(() => writeAtomically(join(this.#folder, name), text, manner)) ?? false;
  }
}

function unlessItFails<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
