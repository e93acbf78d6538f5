import type { ImportFormat } from '../ImportFormat.js';

export const MARKDOWN_FILE = /\.(md|markdown|mdx|mdc)$/i;
export const DATA_FILE = /\.(json|ya?ml)$/i;
export const FRONTMATTER = /^\s*---[ \t]*\n(?:[\s\S]*?\n)??(?:---|\.\.\.)[ \t]*(?=\n|$)/;
const JSON_OPENING = /^\s*(\{\s*["}/]|\/[/*])/;
const YAML_WORKFLOW = /^(steps|stages|states|graph|workflow_graph):[ \t]*([[{]|(#.*)?\n\s*(-|#|\w+:))/im;

/** The format that the user named counts most, then the content where it is plain, then the file's extension. */
export function syntaxOf(file: string, text: string, format: ImportFormat | undefined): 'markdown' | 'json' | 'yaml' {
  if (format === 'markdown' || format === 'combo') return 'markdown';
  if (JSON_OPENING.test(text)) return /\.ya?ml$/i.test(file) && !/^\s*\//.test(text) ? 'yaml' : 'json';
  const isYaml = YAML_WORKFLOW.test(text);
  if (DATA_FILE.test(file)) return /\.json$/i.test(file) && !isYaml ? 'json' : 'yaml';
  if (FRONTMATTER.test(text)) return 'markdown';
  return format || (isYaml && !MARKDOWN_FILE.test(file)) ? 'yaml' : 'markdown';
}
