/** Quotes a word of a command that is printed for someone to paste, if a POSIX shell would split or expand it. */
export function shellWord(word: string): string {
  return /^[\w./:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
