import { readFileSync } from 'node:fs';
import type { Host } from 'stepchart';
import { surveyTypes } from 'stepchart/kit';
import type { Component } from '../components/Component.js';
import { type Finding, TYPE_GAP } from './Finding.js';

/** What the type rules find in the main files of these components, besides what is `known`. It loads programs. */
export async function typeFindings(
  { components, files, known }: { components: readonly Component[]; files: string[]; known: readonly Finding[] },
  host: Host,
): Promise<Finding[]> {
  // The survey builds the user's programs, which is wasted where no type is named.
  const declares = (file: string): boolean =>
    /produces|consumes/.test(readFileSync(file, 'latin1').replaceAll('\0', ''));
  if (!components.some(({ kind }) => kind === 'type') && !files.some(declares)) return [];
  const { problems, gaps } = await surveyTypes(host, files);
  const isOwn = (consumer: string): boolean => components.some(({ name }) => consumer.endsWith(`:${name}`));
  const ownGaps = gaps
    .filter(({ consumers }) => consumers.some(isOwn))
    .map(
      ({ type, consumers }): Finding => ({
        severity: 'warning',
        code: TYPE_GAP,
        message:
          `${consumers.filter(isOwn).join(', ')} consumes the type ${type}, which nothing produces. ` +
          `To fill the gap: stepchart start author --param goal="Make something that produces the type ${type}"`,
      }),
    );
  const isNew = ({ code, file }: Finding): boolean => !known.some((one) => one.code === code && one.file === file);
  return [...problems.filter(isNew), ...ownGaps];
}
