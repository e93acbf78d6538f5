const MiB = 1024 * 1024;

/** Every limit that users can meet. docs/reference.md lists them. */
export const limits = {
  payloadBytes: 8 * MiB,
  payloadDepth: 200,
  messageBytes: 64 * MiB,
  fileBytes: 4 * MiB,
  contextBytes: 64 * MiB,
  contextDepth: 500,
  transitionMs: 2000,
  microsteps: 1000,
  eventsPerTransition: 20_000,
  instantTimers: 1000,
  programLevels: 8,
  sandboxBytes: 256 * MiB,
  sandboxAnswerBytes: 32 * MiB,
  sandboxLogCharacters: 10_000,
  commandOutputBytes: MiB,
  agentPromptBytes: 8 * MiB,
  agentOutputBytes: 32 * MiB,
  templateCharacters: 1_000_000,
  templateMs: 1000,
  templateMemory: 20_000_000,
  listedProblems: 1000,
  importedItems: 500,
  importedPageLines: 5000,
  importedPageBytes: MiB / 2,
} as const;

export function mebibytes(bytes: number): string {
  return `${Math.ceil((bytes / MiB) * 10) / 10} MiB`;
}
