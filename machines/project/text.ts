/** Empty if there are no items. */
export function bullets(heading: string, items: readonly string[]): string {
  return items.length === 0 ? '' : [heading, ...items.map((item) => `- ${item.replaceAll('\n', '\n  ')}`)].join('\n');
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function firstLine(text: string): string {
  return text.split('\n', 1).join('');
}
