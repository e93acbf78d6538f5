/** Drops the codes by which a command colours its output. Other control characters stay, for `plain` to spell out. */
export function withoutColours(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
  return text.replace(/\u001b\[[\d;]{0,40}m/g, '');
}
