export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Without the characters that a person would not see in what they approve. */
export function visible(text: string): string {
  return text
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/(?![\n\t])[\p{Cc}\p{Cs}\u200B\u202A-\u202E\u2060-\u2069\uFEFF\u{E0000}-\u{E007F}]/gu, '');
}
