import { LRUCache } from 'lru-cache';
import { userName } from '../project/userName.js';
import type { Caller, Run } from '../runs/Run.js';
import type { Remote } from '../runs/remote/Remote.js';
import type { Service } from '../runs/Service.js';
import { type Masker, revealing } from '../telemetry/masking/Masker.js';
import { maskerOfRun } from '../telemetry/masking/maskerOfRun.js';
import type { Window } from '../telemetry/masking/RunSecrets.js';
import { maskerBy, todaysSettings } from '../telemetry/masking/todaysSettings.js';
import { sha256 } from '../values/sha256.js';
import type { RunLine } from './api.js';
import { EntryLines } from './data/journal/EntryLines.js';
import { Footprints } from './data/journal/Footprints.js';
import { Layouts } from './data/Layouts.js';
import type { RunAt } from './data/RunAt.js';

export interface InspectorOptions {
  /** Whether a person started it. An agent's shell has no terminal. */
  readonly hasTerminal: boolean;
  readonly reveal?: boolean;
  readonly stately?: boolean;
}

export type Person = Caller & { readonly user: string };

/** What the page is served from. Looking at a run never changes it: no timer is fired, and no effect is taken over. */
export class Inspector {
  /** By head hash. They lapse, so that a secret pattern that is added to another project's settings takes hold. */
  readonly runLines = new LRUCache<string, RunLine>({ max: 1000, ttl: 10_000 });
  readonly entryLines: EntryLines;
  readonly #footprints = new LRUCache<string, Footprints>({ max: 20 });
  #settingsMark = '';

  constructor(
    readonly service: Service & { readonly remote?: Remote },
    readonly options: InspectorOptions,
    readonly stop: AbortSignal,
    readonly layouts = new Layouts(),
  ) {
    this.entryLines = new EntryLines(service);
  }

  /** Whose page it is, if `serve --http` serves it. */
  get remote(): Remote | undefined {
    return this.service.remote;
  }

  /** A message or a path, as this page's reader may see it. */
  shown(text: string): string {
    return this.remote?.hide(text) ?? text;
  }

  /** Who acts on a run from the page, or undefined when nobody may. */
  personAt({ snapshot }: Run): Person | undefined {
    const { remote } = this;
    if (remote)
      return remote.right === 'approve' ? { channel: 'inspector', user: remote.name, remote: true } : undefined;
    const caller = { channel: 'inspector', user: userName() } as const;
    if (this.options.hasTerminal) return caller;
    return snapshot.settings.headlessApprovals ? { ...caller, headless: true } : undefined;
  }

  /** For a window of a run's journal and the run as it was then, or else for the whole journal. */
  async maskerOf(id: string, window?: Window): Promise<Masker> {
    return this.options.reveal ? revealing : maskerOfRun(this.service, id, window);
  }

  /** For one entry, and the run just before and after it. */
  maskerAt({ run, seq }: RunAt): Promise<Masker> {
    return this.maskerOf(run.id, { after: seq - 1, upTo: seq });
  }

  /** For what belongs to no run. */
  maskerOfProject(): Masker {
    return this.options.reveal ? revealing : maskerBy(todaysSettings(this.service.project));
  }

  /** A mark that differs when the settings do. They decide what is masked, so a change drops the runs' lines. */
  watchSettings(): string {
    const mark = sha256(JSON.stringify(todaysSettings(this.service.project)));
    if (mark !== this.#settingsMark) this.runLines.clear();
    this.#settingsMark = mark;
    return mark;
  }

  footprintsOf(id: string, upTo: number): Promise<Footprints> {
    const footprints = this.#footprints.get(id) ?? new Footprints(this.service.store, id);
    this.#footprints.set(id, footprints);
    return footprints.readUpTo(upTo);
  }
}
