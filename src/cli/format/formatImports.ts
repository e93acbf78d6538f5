import type { Imported } from '../../formats/importWorkflows.js';
import { formatProblem } from '../../project/readText.js';
import type { FileProblem } from '../../steps/Host.js';
import { plain } from '../../values/plain.js';
import { shellWord } from '../../values/shellWord.js';
import { asText } from '../../values/text.js';
import { color } from '../output.js';
import { paragraphs } from './paragraphs.js';
import { shortPath } from './shortPath.js';
import { table } from './table.js';

interface Imports {
  readonly imported: readonly Imported[];
  readonly refused: readonly FileProblem[];
  readonly skipped: readonly FileProblem[];
}

export function formatImports({ imported, refused, skipped }: Imports, isDryRun: boolean): string {
  const [first] = imported;
  const params = [first?.required_params ?? []].flat().map((name) => ` --param ${shellWord(asText(name))}=…`);
  const next = imported.length === 1 ? `stepchart start ${first?.name}${plain(params.join(''))}` : 'stepchart programs';
  return paragraphs([
    ...imported.map((one) => formatImported(one, isDryRun)),
    [
      ...refused.map((problem) => line(color.red('Refused'), problem)),
      ...skipped.map(({ file }) => `${color.dim('Skipped')} ${plain(shortPath(file))}: not a workflow`),
    ].join('\n'),
    !isDryRun && `Next: ${next}`,
  ]);
}

function formatImported({ path, source, format, commands, warnings }: Imported, isDryRun: boolean): string {
  const word = (text: unknown): string => (/^[\w./:=@-]+$/.test(asText(text)) ? asText(text) : JSON.stringify(text));
  const runs = commands.map((command) =>
    Array.isArray(command) ? command.map(word).join(' ') : `the check ${word(command)}`,
  );
  return [
    `${isDryRun ? 'Would write' : color.green('Wrote')} ${plain(shortPath(path))} from ${plain(shortPath(source))} (${format})`,
    ...(runs.length > 0 ? runs.map((command) => `  It runs: ${plain(command)}`) : ['  It runs no commands.']),
    ...warnings.map((warning) => line(color.yellow('  warning:'), warning)),
  ].join('\n');
}

interface Found {
  readonly found: readonly Pick<Imported, 'name' | 'format' | 'source'>[];
  readonly refused: readonly FileProblem[];
}

export function formatFound({ found, refused }: Found): string {
  const listed = table(found, [
    { title: 'NAME', text: ({ name }) => name },
    { title: 'FORMAT', text: ({ format }) => format },
    { title: 'SOURCE', text: ({ source }) => plain(shortPath(source)) },
  ]);
  return paragraphs([
    found.length > 0 ? listed : 'No workflow was found in the usual folders.',
    refused.map((problem) => line(color.red('Broken'), problem)).join('\n'),
    'To import a file or a folder: stepchart import PATH',
  ]);
}

function line(label: string, problem: FileProblem): string {
  return `${label} ${plain(formatProblem({ ...problem, file: shortPath(problem.file) }))}`;
}
