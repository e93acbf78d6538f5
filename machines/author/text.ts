/** A heading and its lines; or nothing, without lines. */
export function listed(heading: string, lines: readonly string[]): string {
  return lines.length > 0 ? [heading, ...lines.map((line) => `- ${line}`)].join('\n') : '';
}

/** One visible line, so that no text can pose as another part of an approval. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ').trim();
}
