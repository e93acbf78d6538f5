import { escapeXml } from '../../../analysis/export/svg/element.js';

/** Text that is markup already. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** A template in which all but Markup is escaped, so that users' text cannot become anything else. */
export function html(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(contents[index])).join(''));
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content == null) return '';
  if (typeof content === 'object') return content.map(sourceOf).join('');
  // Overrides of the text's direction could make a command read as another.
  return escapeXml(String(content).replace(/[\u202A-\u202E\u2066-\u2069]/g, '\uFFFD'));
}
