const INSTRUCTIONS = /^instructions: *\|[-+]? *$/;
const KEY = /^[a-z][\w-]*:( |$)/;

/** Older skills hold their whole text in the key `instructions`. Each part keeps its lines where they were. */
export function splitFrontmatter(head: string): { frontmatter: string; instructions: string } {
  const lines = head.split('\n').slice(0, -1);
  const opening = lines.findIndex((line) => line.trim() !== '');
  const start = lines.findIndex((line) => INSTRUCTIONS.test(line));
  const end = lines.findIndex((line, index) => index > start && KEY.test(line));
  const isText = (index: number): boolean => start >= 0 && index >= start && (end < 0 || index < end);
  const [indent = ''] = /^ */.exec(lines.find((line, index) => index > start && line.trim() !== '') ?? '') ?? [];
  const dedented = (line: string): string => (line.startsWith(indent) ? line.slice(indent.length) : line);
  return {
    frontmatter: lines.map((line, index) => (index === opening || isText(index) ? '' : line)).join('\n'),
    instructions: lines.map((line, index) => `${isText(index) && index > start ? dedented(line) : ''}\n`).join(''),
  };
}
