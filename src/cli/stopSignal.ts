const stopping = new AbortController();
let isCatchingSignals = false;

/**
 * For a command that must tidy up: aborts on the first request to stop, and a second one ends the process at once.
 * Until this is called a signal ends the process as usual, even while it computes or waits for input.
 */
export function stopSignal(): AbortSignal {
  if (!isCatchingSignals)
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, askToStop);
  isCatchingSignals = true;
  return stopping.signal;
}

export function askToStop(): void {
  stopping.abort();
}
