import picocolors from 'picocolors';

export const color = picocolors.createColors(
  Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb',
);

const paints = { agent: color.cyan, server: color.green, person: color.magenta };
const SPEAKER_WIDTH = 8;

export function heading(text: string): void {
  console.log(`\n${color.bold(text)}`);
}

export function say(text: string): void {
  console.log(text);
}

/** The narrator's remark between two lines of the dialogue. */
export function aside(text: string): void {
  console.log(`\n  ${color.yellow(text)}`);
}

export function speak(speaker: keyof typeof paints, text: string, details: readonly string[] = []): void {
  console.log(`  ${paints[speaker](speaker.padEnd(SPEAKER_WIDTH))}${text}`);
  for (const detail of details) console.log(`  ${' '.repeat(SPEAKER_WIDTH)}${color.dim(detail)}`);
}

export function indent(text: string): string {
  return text.trimEnd().replace(/^/gm, '  ');
}

/** Stops the demo when the story is not true. */
export function confirm(isTrue: unknown, claim: string, seen: unknown): asserts isTrue {
  if (!isTrue) throw new Error(`Expected that ${claim}, but saw: ${JSON.stringify(seen, null, 2)}`);
}
