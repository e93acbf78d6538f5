import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { parseJsonFile } from '../../../project/parseJsonFile.js';
import { parseYamlFile } from '../../../project/parseYamlFile.js';
import { BadFile, readText } from '../../../project/readText.js';
import { type Json, tryParseJson } from '../../../values/json.js';
import { limits } from '../../../values/limits.js';
import { StepchartError } from '../../../values/StepchartError.js';
import { describeProblem, type Problem, validatorFor } from '../../../values/schema.js';
import { quote } from '../../../values/text.js';
import type { ArtifactType } from '../ArtifactType.js';
import { problemOf, readSchema } from '../readTypeFile.js';
import { closenessOf, typeOfFile } from './typeOfFile.js';

export interface ValidArtifact {
  readonly file: string;
  readonly type: string;
  /** What could not be checked, in sentences. */
  readonly unchecked: readonly string[];
}

export interface Validation extends ValidArtifact {
  readonly ok: boolean;
  readonly problems: readonly string[];
}

type Findings = Pick<Validation, 'problems' | 'unchecked'>;

/** Checks a file, given by its full path. Throws if the file or its type is not found, or the type is broken. */
export function validateFile(workspace: string, file: string, name?: string): Validation {
  if (sizeOf(file) === undefined) throw new StepchartError('NotFound', `There is no file ${file}. Write it first.`);
  const type = typeOfFile(workspace, file, name);
  const content = sizeOf(file) === 0 ? { problems: [`${file}: The file is empty.`], unchecked: [] } : check(file, type);
  const isOffPattern = type.filePattern !== undefined && closenessOf(type, file) < 0;
  const unchecked = [
    ...(isOffPattern ? [`Its name does not fit ${type.filePattern}, which is let pass since the type was named.`] : []),
    ...content.unchecked,
    ...(type.rules ?? []).map((rule) => `A rule in words: ${rule}`),
  ];
  return { ok: content.problems.length === 0, file, type: type.name, problems: content.problems, unchecked };
}

/** For an effect, which fails by throwing. */
export function requireValid(workspace: string, path: string, name?: string): ValidArtifact {
  const { ok, problems, ...valid } = validateFile(workspace, resolve(workspace, path), name);
  if (ok) return valid;
  throw new Error([`${path} is not a valid ${quote(valid.type)}.`, ...problems].join('\n'));
}

function check(file: string, { name, contentType, schemaFile }: ArtifactType): Findings {
  const syntax = [extname(file), contentType ?? '']
    .map((hint) => /[./+-](json|ya?ml)\s*(;|$)/i.exec(hint)?.[1]?.toLowerCase())
    .find(Boolean);
  const noSchema = schemaFile ? [] : [`Its fields: the type ${quote(name)} has no schema.`];
  if (!syntax) {
    const notData = schemaFile ? ['Its fields: a schema is applied only to JSON and YAML.'] : noSchema;
    return { problems: [], unchecked: notData };
  }
  const validate = schemaFile && validatorFor(readSchema(schemaFile));
  try {
    const text = readText(file);
    const documents = syntax === 'json' ? jsonIn(text, file) : yamlIn(text, file);
    if (documents.length === 0) throw new BadFile({ file, message: 'The file holds no data.' });
    const problems = documents.flatMap((document, index) => {
      const found = validate ? listed(validate.list(document)) : [];
      return found.map((problem) => (documents.length > 1 ? `document ${index + 1}, ${problem}` : problem));
    });
    const isLoose = syntax === 'json' && tryParseJson(text) === undefined;
    const loose = isLoose ? ['Strict JSON: its comments or trailing commas were let pass.'] : [];
    return { problems, unchecked: [...noSchema, ...loose] };
  } catch (error) {
    return { problems: [problemOf(error)], unchecked: [] };
  }
}

function listed(problems: readonly Problem[]): string[] {
  const rest = problems.length - limits.listedProblems;
  return [...problems.slice(0, limits.listedProblems).map(describeProblem), ...(rest > 0 ? [`and ${rest} more`] : [])];
}

function jsonIn(text: string, file: string): Json[] {
  const { value } = parseJsonFile(text, file, { uniqueKeys: true });
  return value === undefined ? [] : [value];
}

/** Manifests often hold several documents. */
function yamlIn(text: string, file: string): Json[] {
  let linesBefore = 0;
  return text.split(/^(?=---(?:\s|$))/m).flatMap((part) => {
    const offset = linesBefore;
    linesBefore += part.split('\n').length - 1;
    try {
      const value =
        /^%/m.test(part) && offset === 0 && !part.startsWith('---') ? null : parseYamlFile(part, file).value;
      return value == null ? [] : [value];
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      throw new BadFile({ ...error.problem, line: (error.problem.line ?? 1) + offset });
    }
  });
}

function sizeOf(file: string): number | undefined {
  try {
    const stats = statSync(file);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}
