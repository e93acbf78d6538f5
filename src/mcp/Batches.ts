interface Batch {
  readonly awaited: Set<unknown>;
  readonly answers: object[];
}

/** Gathers the answers to each JSON-RPC batch into one array. Only the protocol's version 2025-03-26 has batches. */
export class Batches {
  readonly #byId = new Map<unknown, Batch>();
  readonly #send: (answers: readonly object[]) => void;

  constructor(send: (answers: readonly object[]) => void) {
    this.#send = send;
  }

  open(requestIds: readonly unknown[], refusals: readonly object[]): void {
    const batch = { awaited: new Set(requestIds), answers: [...refusals] };
    for (const id of requestIds) this.#byId.set(id, batch);
    this.#sendIfWhole(batch);
  }

  /** Says whether the request was in a batch. One that was cancelled has no answer. */
  settle(id: unknown, answer?: object): boolean {
    const batch = this.#byId.get(id);
    if (!batch) return false;
    this.#byId.delete(id);
    batch.awaited.delete(id);
    if (answer) batch.answers.push(answer);
    this.#sendIfWhole(batch);
    return true;
  }

  #sendIfWhole({ awaited, answers }: Batch): void {
    if (awaited.size === 0 && answers.length > 0) this.#send(answers);
  }
}
