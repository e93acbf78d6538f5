import { StoreFailure, type TokenRow, WriteInDoubt } from '../../persistence/Store.js';
import { currentProjectKey } from '../runs/currentProjectKey.js';
import { confine } from '../runs/remote/confine.js';
import type { Remote, Visit } from '../runs/remote/Remote.js';
import type { Service } from '../runs/Service.js';
import { type ErrorReply, errorReply } from '../runs/view/errorReply.js';
import { isSameSecret } from '../values/isSameSecret.js';
import { overriding } from '../values/overriding.js';
import { sha256 } from '../values/sha256.js';
import type { Hider } from './Hider.js';
import { OWN_TOKEN_NAME } from './tokens.js';

/** Said in place of the real messages, which name the server's files and code. */
const GENERAL_MESSAGES: Partial<Record<ErrorReply['error'], string>> = {
  StorageError: "The server's database could not be used; its log says why. Send the same call again in a while.",
  InternalError: "This is a bug in Stepchart. The server's log has the details.",
};
const IN_DOUBT =
  'The server lost its database while it stored this change, which may have been stored. In a while, look at the run ' +
  '(sequencer_current, or sequencer_list after a start) before you send the call again.';

/** Tells who holds a token, and gives them the service as far as they may use it. */
export class Gate {
  readonly #service: Service;
  readonly #ownToken: string;
  readonly #hider: Hider;
  /** By project. Each is made once, because caches are keyed by its store. */
  readonly #confined = new Map<string, Service>();
  /** The server's own project, as the settings last named it. */
  #homeKey: string;

  constructor(service: Service, ownToken: string, hider: Hider) {
    this.#service = service;
    this.#ownToken = ownToken;
    this.#hider = hider;
    this.#homeKey = currentProjectKey(service);
  }

  /** A named token is looked up each time, so that its removal holds at once on every replica. */
  async admit(token: string, origin: string): Promise<Visit | undefined> {
    const holder = isSameSecret(token, this.#ownToken)
      ? ({ name: OWN_TOKEN_NAME, right: 'drive' } as const)
      : await this.#service.store.findToken(sha256(token));
    return holder && this.#visitOf(holder, origin);
  }

  replyTo(error: unknown): ErrorReply {
    const reply = errorReply(error);
    if (error instanceof StoreFailure) this.#service.log(error.message);
    if (error instanceof WriteInDoubt) return { ...reply, message: IN_DOUBT };
    // The paths in a refusal of params lead into the params.
    if (reply.error === 'InvalidParams') return reply;
    return { ...reply, message: GENERAL_MESSAGES[reply.error] ?? this.#hider.places(reply.message) };
  }

  #visitOf(holder: Pick<TokenRow, 'name' | 'right'> & { project?: string }, origin: string): Visit {
    const home = this.#homeProject();
    const { name, right, project = home } = holder;
    const remote: Remote = {
      name,
      right,
      project,
      isAtHome: project === home,
      origin,
      hide: (message, workspace) => this.#hider.places(message, workspace),
      replyTo: (error) => this.replyTo(error),
    };
    const confined = this.#confined.get(project) ?? confine(this.#service, project);
    this.#confined.set(project, confined);
    const { catalog, effects } = confined;
    return overriding(confined as Visit, {
      remote,
      catalog: remote.isAtHome ? catalog : catalog.over([]),
      // A look at a run would else start the effects that nobody has taken.
      effects: right === 'read' ? overriding(effects, { attend: async () => {} }) : effects,
    });
  }

  /** A new run is filed under the name that the settings give now. */
  #homeProject(): string {
    try {
      this.#homeKey = currentProjectKey(this.#service);
    } catch {
      // Runs that are open go on while the settings are broken, and a start says what is wrong with them.
    }
    return this.#homeKey;
  }
}
