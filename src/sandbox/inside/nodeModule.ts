import * as liquidjs from 'liquidjs';

/** Stands for `node:module`, by which the chart compiler loads Liquid. */
export function createRequire(): () => unknown {
  return () => liquidjs;
}
