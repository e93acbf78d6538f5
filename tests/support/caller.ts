/** Who the journal names when a test calls the service itself. */
export const caller = { channel: 'cli', user: 'tester' };
