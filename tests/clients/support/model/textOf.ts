/** All three APIs give content as a string or as a list of parts. */
export function textOf(content = '') {
  return typeof content === 'string' ? content : content.map(({ text = '' }) => text).join('\n');
}
