import { relative, sep } from 'node:path';
import picomatch from 'picomatch';
import { StepchartError } from '../../../values/StepchartError.js';
import { quote, quoteAll } from '../../../values/text.js';
import type { ArtifactType } from '../ArtifactType.js';
import { adviceOn } from '../suggestTypes.js';
import { TypeFolder } from '../TypeFolder.js';

/** The type that is named, or else the one whose pattern fits the file most closely. */
export function typeOfFile(workspace: string, file: string, name?: string): ArtifactType {
  const folder = TypeFolder.of(workspace);
  if (name !== undefined) {
    const names = folder.names();
    if (names.includes(name)) return folder.read(name);
    throw new StepchartError('NotFound', `There is no type ${quote(name)}. ${adviceOn(name, names)}`);
  }
  const { types, problems } = folder.list();
  const fits = types.map((type) => ({ type, closeness: closenessOf(type, file) }));
  const best = Math.max(0, ...fits.map(({ closeness }) => closeness));
  const found = fits.filter(({ closeness }) => closeness === best).map(({ type }) => type);
  const [shown, wayOut] = [relative(workspace, file), 'Name its type, on the command line with --type NAME.'];
  if (!found[0]) {
    const message = [`No type has a file pattern that fits ${shown}.`, wayOut, ...problems].join(' ');
    throw new StepchartError('NotFound', message);
  }
  if (!found[1]) return found[0];
  const names = quoteAll(found.map((type) => type.name));
  throw new StepchartError('InvalidArgument', `The patterns of ${names} fit ${shown} equally well. ${wayOut}`);
}

/** How many characters the pattern spells out, or -1 if it does not fit the end of the path. */
export function closenessOf({ filePattern = '' }: ArtifactType, file: string): number {
  const steps = file.split(sep);
  const ends = steps.map((_, index) => steps.slice(index).join('/'));
  const fitting = filePattern
    .split(/,\s+(?![^{]*\})|\s+or\s+/)
    .filter((pattern) => pattern && pattern.length <= 1000)
    .filter((pattern) => {
      const isMatch = picomatch(pattern, { dot: true, nocase: true, nonegate: true });
      return ends.some((end) => isMatch(end));
    });
  return Math.max(-1, ...fitting.map((pattern) => pattern.replace(/\{[^}]*\}/g, '_').replace(/[*?]/g, '').length));
}
