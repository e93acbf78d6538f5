/** A word of a command that is printed for someone to paste. It is quoted if a POSIX shell would split or expand it. */
export function shellWord(word: string): string {
  return /^[\w./:@+-]+$/.test(word) ? word : shellQuoted(word);
}

export function shellQuoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}
