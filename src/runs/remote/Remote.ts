import type { TokenRow } from '../../../persistence/Store.js';
import type { Service } from '../Service.js';
import type { ErrorReply } from '../view/errorReply.js';

/** A caller on another machine, who cannot open this one's files or run its commands, and should not learn of them. */
export interface Remote {
  /** The name of its token. */
  readonly name: string;
  readonly right: TokenRow['right'];
  readonly project: string;
  /** Whether that is the project of the server's folder, the only one whose programs the server has. */
  readonly isAtHome: boolean;
  /** The address at which the caller reached the server, without a path. */
  readonly origin: string;
  /** Takes the server's folders, a run's workspace and the database's address out of a message. */
  hide(message: string, workspace?: string): string;
  /** An error as the caller may see it. What is kept back goes to the server's log. */
  replyTo(error: unknown): ErrorReply;
}

/** The service as the holder of one token may use it. */
export type Visit = Service & { readonly remote: Remote };
