import { isNeeded, overlap } from '../declarationsIn.js';
import type { Component } from './Component.js';

/** One component can feed another. Each goes by its kind and name, such as `skill:lint`. */
interface Feed {
  readonly from: string;
  readonly to: string;
  readonly type: string;
  readonly optional: boolean;
  /** It holds only through a `*`, on either side. */
  readonly wildcard: boolean;
}

/** A type that these components consume, and no other produces. */
export interface Gap {
  readonly type: string;
  readonly consumers: readonly string[];
}

export interface Connections {
  readonly edges: readonly Feed[];
  readonly gaps: readonly Gap[];
  /** Those that stop nobody, since the input is optional. */
  readonly optionalGaps: readonly Gap[];
  /** Those that would be gaps, but for a producer's wildcard. */
  readonly onlyByWildcard: readonly Gap[];
}

export function idOf({ kind, name }: Component): string {
  return `${kind}:${name}`;
}

/** Nothing feeds itself: what revises a file still needs a first one. */
export function connect(components: readonly Component[]): Connections {
  const inputs = components.flatMap((consumer) =>
    consumer.consumes.map((input) => {
      const feeds = components
        .filter((producer) => producer !== consumer)
        .flatMap((producer) => {
          const fitting = producer.produces.map(({ type }) => type).filter((type) => overlap(type, input.type));
          return (fitting.includes(input.type) ? [input.type] : fitting).map(
            (made): Feed => ({
              from: idOf(producer),
              to: idOf(consumer),
              type: made.includes('*') ? input.type : made,
              optional: !input.required,
              wildcard: `${made}${input.type}`.includes('*'),
            }),
          );
        });
      return { consumer, input, feeds };
    }),
  );
  const unfed = inputs.filter(({ input, feeds }) => feeds.length === 0 && input.type !== '*');
  const named = inputs.filter(({ input, feeds }) => isNeeded(input) && !input.type.includes('*') && feeds.length > 0);
  const gapsOf = (open: typeof unfed): Gap[] =>
    [...new Set(open.map(({ input }) => input.type))].sort().map((type) => ({
      type,
      consumers: open.filter(({ input }) => input.type === type).map(({ consumer }) => idOf(consumer)),
    }));
  return {
    edges: inputs.flatMap(({ feeds }) => feeds),
    gaps: gapsOf(unfed.filter(({ input }) => isNeeded(input))),
    optionalGaps: gapsOf(unfed.filter(({ input }) => !isNeeded(input))),
    onlyByWildcard: gapsOf(named.filter(({ feeds }) => feeds.every(({ wildcard }) => wildcard))),
  };
}
