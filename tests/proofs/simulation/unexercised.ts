const ENTRIES = ['result', 'refusal', 'error', 'approval', 'effect', 'program', 'timer', 'event', 'close', 'resume'];

const SITUATIONS = [
  ...['crash', 'failure'].flatMap((fault) =>
    ['before', 'after'].flatMap((when) =>
      ['commit', 'lease write', 'read'].map((call) => `${fault} ${when} a ${call}`),
    ),
  ),
  ...ENTRIES.map((type) => `entry: ${type}`),
  ...['OutOfSync', 'TerminalError', 'StorageError', 'Disconnected'].map((error) => `told ${error}`),
  'write to a full disk',
  'stall past a lease',
  'clock jumps back',
  'clock jumps forward',
  'orderly restart',
  'commit lost a race',
  'sent twice at once',
  'sent again later',
  'effect cancelled',
  'effect killed',
  'effect taken over',
  'effect started again',
  'command interrupted',
  'snapshot written',
  'seed without a fault',
];

/** The situations that a batch of seeds never met, and so proves nothing about. */
export function unexercised(counts) {
  return SITUATIONS.filter((situation) => !counts[situation]);
}
