// The messages of the Stately Inspector, as @statelyai/inspect defines them. Its types are not imported, since it is
// no dependency of the package; a test holds these against them.

interface Envelope {
  /** The receiver takes a message for its own when this is a string. */
  readonly _version: string;
  readonly id: string;
  readonly createdAt: string;
  readonly rootId: string;
  readonly sessionId: string;
}

export interface StatelyEvent {
  readonly type: string;
  readonly [field: string]: unknown;
}

export type StatelySnapshot = { readonly value?: unknown; readonly context?: unknown } & (
  | { readonly status: 'active' | 'stopped'; readonly output: undefined; readonly error: undefined }
  | { readonly status: 'done'; readonly output: unknown; readonly error: undefined }
  | { readonly status: 'error'; readonly output: undefined; readonly error: unknown }
);

export type Content =
  | {
      readonly type: '@xstate.actor';
      readonly name: string;
      readonly parentId: string | undefined;
      /** The machine as JSON text. */
      readonly definition: string;
      readonly snapshot: StatelySnapshot;
    }
  | { readonly type: '@xstate.event'; readonly sourceId: string | undefined; readonly event: StatelyEvent }
  | { readonly type: '@xstate.snapshot'; readonly event: StatelyEvent; readonly snapshot: StatelySnapshot };

export type Message = Envelope & Content;

export const PROTOCOL_VERSION = '0.7.2';
