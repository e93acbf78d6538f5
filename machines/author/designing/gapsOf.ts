import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from 'stepchart';
import { surveyTypes } from 'stepchart/kit';
import { writeFiles } from '../components/writeFiles.js';
import { declaresTypes, type Part } from './Design.js';

const STAND_IN = 'the-design';

/** The types that a design consumes and nothing produces. Refuses a design that names an unknown type. */
export async function gapsOf(parts: readonly Part[], host: Host): Promise<string[]> {
  if (!parts.some(declaresTypes)) return [];
  // The type rules read files, and the design has none yet.
  const types = parts.filter(({ kind }) => kind === 'type').map(({ entry, name }) => [entry, JSON.stringify({ name })]);
  const declared = parts.map(({ produces = [], consumes = [] }, index) => [
    `agents/${STAND_IN}-${index}.md`,
    `---\n${JSON.stringify({ produces, consumes })}\n---\n`,
  ]);
  const files = Object.fromEntries([...types, ...declared]);
  const folder = mkdtempSync(join(host.scratch, 'design-'));
  writeFiles(folder, files);
  const survey = await surveyTypes(
    host,
    Object.keys(files).map((path) => join(folder, path)),
  );
  if (survey.problems.length > 0) {
    const messages = survey.problems.map(({ message }) => message).join(' ');
    throw new Error(`${messages} For a new type, add a component of the kind type.`);
  }
  return survey.gaps.filter(({ consumers }) => consumers.some((one) => one.includes(STAND_IN))).map(({ type }) => type);
}
