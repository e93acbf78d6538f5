import { LRUCache } from 'lru-cache';
import { sha256 } from '../programs/Bundle.js';
import { userName } from '../project/userName.js';
import type { Remote } from '../runs/Remote.js';
import type { Caller, Run } from '../runs/Run.js';
import type { Service } from '../runs/Service.js';
import { type Masker, revealing } from '../telemetry/Masker.js';
import { maskerOfRun } from '../telemetry/maskerOfRun.js';
import { maskerBy, todaysSettings } from '../telemetry/masking/todaysSettings.js';
import type { EntryLine, RunLine } from './api.js';
import { Footprints } from './data/Footprints.js';
import { Layouts } from './data/Layouts.js';

export interface InspectorOptions {
  /** Whether a person started it. An agent's shell has no terminal. */
  readonly hasTerminal: boolean;
  readonly reveal?: boolean;
  readonly stately?: boolean;
}

/** What the page is served from. Looking at a run never changes it: no timer is fired, and no effect is taken over. */
export class Inspector {
  /** By head hash. They lapse, so that a secret pattern that is added to another project's settings takes hold. */
  readonly lines = new LRUCache<string, RunLine>({ max: 1000, ttl: 10_000 });
  /** By run and entry, each with the masker that made it, and how much that had learnt. */
  readonly entryLines = new LRUCache<string, { line: EntryLine; masker: Masker; learnt: number }>({ max: 1000 });
  readonly #footprints = new LRUCache<string, Footprints>({ max: 20 });
  #settings = '';

  constructor(
    readonly service: Service & { readonly remote?: Remote },
    readonly options: InspectorOptions,
    readonly stop: AbortSignal,
    readonly layouts = new Layouts(),
  ) {}

  /** Whose page it is, if `serve --http` serves it. */
  get remote(): Remote | undefined {
    return this.service.remote;
  }

  /** A message or a path, as this page's reader may see it. */
  shown(text: string): string {
    return this.remote?.hide(text) ?? text;
  }

  /** Who acts on a run from the page, or undefined when nobody may. */
  personAt({ snapshot }: Run): Caller | undefined {
    const { remote } = this;
    if (remote)
      return remote.right === 'approve' ? { channel: 'inspector', user: remote.name, remote: true } : undefined;
    const caller = { channel: 'inspector', user: userName() } as const;
    if (this.options.hasTerminal) return caller;
    return snapshot.settings.headlessApprovals ? { ...caller, headless: true } : undefined;
  }

  /** For the entries with `after < seq <= upTo`, and the run as it was then. */
  async maskerOf(id: string, upTo: number, after = upTo - 1): Promise<Masker> {
    return this.options.reveal ? revealing : maskerOfRun(this.service, id, { after, upTo });
  }

  /** For what belongs to no run. */
  maskerOfProject(): Masker {
    return this.options.reveal ? revealing : maskerBy(todaysSettings(this.service.project));
  }

  /** A mark that differs when the settings do, and with them what is masked. */
  watchSettings(): string {
    const mark = sha256(JSON.stringify(todaysSettings(this.service.project)));
    if (mark !== this.#settings) this.lines.clear();
    this.#settings = mark;
    return mark;
  }

  footprintsOf(id: string, upTo: number): Promise<Footprints> {
    const footprints = this.#footprints.get(id) ?? new Footprints(this.service.store, id);
    this.#footprints.set(id, footprints);
    return footprints.readUpTo(upTo);
  }
}
