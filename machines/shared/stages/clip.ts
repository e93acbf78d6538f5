/** Text of at most `limit` characters. The middle goes, since reports and test output both end in what matters. */
export function clip(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const mark = ' […] ';
  const half = Math.max(Math.floor((limit - mark.length) / 2), 1);
  // Neither cut may leave half of a surrogate pair.
  return text.slice(0, half).replace(/[\ud800-\udbff]$/, '') + mark + text.slice(-half).replace(/^[\udc00-\udfff]/, '');
}
