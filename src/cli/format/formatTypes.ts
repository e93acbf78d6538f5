import { detailsOf } from '../../kit/types/ArtifactType.js';
import type { NameCheck } from '../../kit/types/checkNames.js';
import type { Gap } from '../../kit/types/graph/connect.js';
import type { TypeGraph } from '../../kit/types/graph/graphOf.js';
import type { TypeListing } from '../../kit/types/TypeFolder.js';
import type { Validation } from '../../kit/types/validate/validateFile.js';
import { formatProblem } from '../../project/readText.js';
import { plain } from '../../values/plain.js';
import { quote } from '../../values/text.js';
import { color } from '../output.js';
import { paragraphs } from './paragraphs.js';
import { table } from './table.js';

type Texts = readonly string[];

export function formatTypes({ types, problems }: TypeListing): string {
  const rows = table(types, [
    { title: 'NAME', text: ({ name }) => name, paint: color.bold },
    { title: 'FILES', text: ({ filePattern }) => filePattern ?? '' },
    { title: 'SCHEMA', text: ({ schemaFile }) => (schemaFile ? 'yes' : 'no') },
    { title: 'DESCRIPTION', text: ({ description }) => description },
  ]);
  const whenEmpty = 'No types yet. Define one with: stepchart types add FILE';
  return [types.length > 0 ? rows : whenEmpty, ...labelled('Not read:', problems)].join('\n');
}

export function formatAdded(added: { name: string; file: string; schemaFile?: string; warnings: Texts }): string {
  const { name, file, schemaFile, warnings } = added;
  const files = [file, schemaFile ?? []].flat().map((path) => `  ${plain(path)}`);
  return [`Defined ${color.bold(name)}`, ...files, ...labelled('warning:', warnings)].join('\n');
}

export function formatImportedTypes(
  report: { folder: string } & Record<'added' | 'replaced' | 'unchanged' | 'kept' | 'refused' | 'warnings', Texts>,
): string {
  const counts = (['added', 'replaced', 'unchanged', 'kept', 'refused'] as const)
    .filter((outcome) => outcome === 'added' || report[outcome].length > 0)
    .map((outcome) => `${report[outcome].length} ${outcome}`);
  return [
    ...labelled('warning:', report.warnings),
    ...labelled('replaced:', report.replaced),
    ...labelled('refused:', report.refused, color.red),
    `Types in ${plain(report.folder)}: ${counts.join(', ')}.`,
  ].join('\n');
}

export function formatChecks(checks: readonly NameCheck[]): string {
  return checks.map((check) => linesOf(check).join('\n')).join('\n\n');
}

function linesOf({ suggestions, problem, warnings, description = '', ...type }: NameCheck): string[] {
  if (problem) return labelled('error:', [problem], color.red);
  if (suggestions) {
    const advice = suggestions.length > 0 ? 'Did you mean:' : 'Define one with: stepchart types add FILE';
    return [
      ...labelled('error:', [`There is no type ${quote(type.name)}. ${advice}`], color.red),
      ...suggestions.map(({ name, reason }) => `  ${plain(name)} (${reason})`),
    ];
  }
  const details = detailsOf({ ...type, description }).map(([label, text]) => `${label}: ${text}`);
  const lines = [description, ...details, type.schemaFile ? `Schema: ${type.schemaFile}` : ''].filter(Boolean);
  return [
    color.bold(type.name),
    ...lines.map((line) => plain(line).replace(/^/gm, '  ')),
    ...labelled('warning:', warnings),
  ];
}

export function formatValidation({ ok, file, type, problems, unchecked }: Validation): string {
  return [
    `${plain(file)} ${ok ? 'passes as' : 'is not a valid'} ${color.bold(type)}.`,
    ...labelled('error:', problems, color.red),
    ...labelled('Not checked:', unchecked),
  ].join('\n');
}

export function formatGraph({ components, edges, gaps, optionalGaps, onlyByWildcard, problems }: TypeGraph): string {
  const feeds = table(edges, [
    { title: 'FROM', text: ({ from }) => from },
    { title: 'TO', text: ({ to }) => to },
    {
      title: 'TYPE',
      text: ({ type, optional, wildcard }) => `${type}${optional ? ' (optional)' : ''}${wildcard ? ' (wildcard)' : ''}`,
    },
  ]);
  const describe = ({ type, consumers }: Gap): string => `${type}, for ${consumers.join(', ')}`;
  const faults = problems.map(({ file = '', ...problem }) => formatProblem({ file, ...problem }).replace('\n', ' '));
  return paragraphs([
    components.length === 0 ? 'No program, skill or agent declares what it produces or consumes.' : '',
    edges.length > 0 ? feeds : '',
    [
      ...labelled('Gap, nothing produces:', gaps.map(describe), color.red),
      ...labelled('Optional, nothing produces:', optionalGaps.map(describe)),
      ...labelled('Only a wildcard produces:', onlyByWildcard.map(describe)),
    ].join('\n'),
    labelled('Problem:', faults).join('\n'),
    components.length > 0 ? `Declaring: ${components.length}. Connections: ${edges.length}. Gaps: ${gaps.length}.` : '',
  ]);
}

function labelled(label: string, texts: Texts, paint = color.yellow): string[] {
  return texts.map((text) => `${paint(label)} ${plain(text)}`);
}
