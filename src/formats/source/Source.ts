import { CST, Lexer } from 'yaml';
import { type JsonFile, parseJsonFile } from '../../project/parseJsonFile.js';
import { parseYamlFile } from '../../project/parseYamlFile.js';
import { BadFile, placeAt, readText } from '../../project/readText.js';
import type { FileProblem } from '../../steps/Host.js';
import type { JsonPath } from '../../values/json.js';
import type { ImportFormat } from '../ImportFormat.js';
import { Fields } from './Fields.js';
import { splitFrontmatter } from './splitFrontmatter.js';
import { FRONTMATTER, syntaxOf } from './syntaxOf.js';

const UNQUOTED_PROSE = /^((?:description|argument-hint|title): +)(?![|>\s]|"[^"\n]*" *$|'[^'\n]*' *$)(.+)$/gim;

/** A file that is being imported, and the warnings about it. */
export class Source {
  readonly text: string;
  readonly isMarkdown: boolean;
  /** A Markdown file's text, with blank lines in place of its frontmatter's data. */
  readonly body: string;
  /** The file's data, or a Markdown file's frontmatter. */
  readonly data: JsonFile;
  readonly fields: Fields;
  readonly #yaml: string;
  readonly #lines: readonly string[];

  constructor(
    readonly file: string,
    readonly warnings: FileProblem[],
    format: ImportFormat | undefined,
  ) {
    const text = readText(file);
    const syntax = syntaxOf(file, text, format);
    const [head = ''] = FRONTMATTER.exec(text) ?? [];
    const { frontmatter, instructions } = splitFrontmatter(head);
    this.text = text;
    this.#lines = text.split('\n');
    this.isMarkdown = syntax === 'markdown';
    this.body = this.isMarkdown ? instructions + text.slice(head.length) : '';
    this.#yaml = { markdown: frontmatter, yaml: text, json: '' }[syntax];
    if (!this.isMarkdown && text.trimStart().startsWith('```'))
      throw this.refusal(1, 'The workflow is inside a Markdown fence. Remove the ``` lines.');
    if (syntax === 'json') this.data = parseJsonFile(text, file, { uniqueKeys: true });
    else this.data = (this.isMarkdown ? parseFrontmatter : parseYamlFile)(this.#yaml, file);
    this.fields = new Fields(this, [], this.data.value ?? null);
  }

  /** The word with which a value begins in the file. */
  wordAt(at: JsonPath): string {
    const { line = 1, column = 1 } = this.data.placeOf(at);
    return /^[\w.+-]+/.exec(this.#lines[line - 1]?.slice(column - 1) ?? '')?.[0] ?? '';
  }

  /** The first line that holds a text, or else the file's first. */
  lineWith(text: string): number {
    return Math.max(1, this.#lines.findIndex((line) => line.includes(text)) + 1);
  }

  warn(line: number | undefined, message: string): void {
    this.warnings.push({ file: this.file, line, message });
  }

  refusal(line: number | undefined, message: string): BadFile {
    return new BadFile({ file: this.file, line, message });
  }

  warnOfComments(): void {
    const [first, ...others] = commentOffsetsIn(this.#yaml);
    if (first === undefined) return;
    const which = others.length === 0 ? 'This comment is' : `This comment and ${others.length} more are`;
    this.warn(placeAt(this.#yaml, first).line, `${which} not carried over.`);
  }
}

function commentOffsetsIn(yaml: string): number[] {
  const offsets: number[] = [];
  let [offset, previous] = [0, ''];
  for (const token of new Lexer().lex(yaml)) {
    if (token.startsWith('#') && previous !== CST.SCALAR) offsets.push(offset);
    // These are marks of the lexer, which take no room in the text.
    if (![CST.SCALAR, CST.DOCUMENT, CST.FLOW_END].includes(token)) offset += token.length;
    previous = token;
  }
  return offsets;
}

/** Agents read frontmatter by the line, so many a description is no valid YAML until it is quoted. */
function parseFrontmatter(yaml: string, file: string): JsonFile {
  try {
    return parseYamlFile(yaml, file);
  } catch {
    const quoteValue = (_: string, key: string, value: string): string => key + JSON.stringify(value.trim());
    const spaced = yaml.replace(/(?<=^[\w-]+:)\u00A0/gm, ' ');
    return parseYamlFile(spaced.replace(UNQUOTED_PROSE, quoteValue), file);
  }
}
