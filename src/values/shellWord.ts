/** A word of a command that is printed for someone to paste. It is quoted if a POSIX shell would split or expand it. */
export function shellWord(word: string): string {
  return /^[\w./:@=,+-]+$/.test(word) ? word : shellQuoted(word);
}

/** A command as someone would type it. Stepchart itself runs none through a shell. */
export function commandLine(argv: readonly string[]): string {
  return argv.map(shellWord).join(' ');
}

export function shellQuoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
