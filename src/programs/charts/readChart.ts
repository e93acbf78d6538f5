import { extname } from 'node:path';
import { parseJsonFile } from '../../project/parseJsonFile.js';
import { BadFile } from '../../project/readText.js';
import { isSandboxOn } from '../../project/sandboxSwitch.js';
import { statePath } from '../../steps/chart.js';
import { deepFreeze, isRecord, type Json, type JsonPath } from '../../values/json.js';
import { limits } from '../../values/limits.js';
import { messageOf } from '../../values/text.js';
import { openBundle } from '../loadBundle.js';
import { MetaMistake, type Program, programOf } from '../Program.js';
import { MachineMistake } from '../refuseMistakes.js';
import { TimeLimitPassed, withLoadingLimit } from '../withTimeLimit.js';
import { ChartError, type Site } from './ChartError.js';
import { chartBundle } from './chartBundle.js';
import { findingsOn } from './compileChart.js';
import { sourcePath } from './sourcePath.js';

/** The program in the text of a JSON or YAML file. Throws BadFile or TimeLimitPassed. */
export async function readChart(file: string, text: string, isSandboxed = isSandboxOn()): Promise<Program> {
  if (text.trimStart().startsWith('```')) {
    throw new BadFile({
      file,
      line: 1,
      column: 1,
      message: 'The chart is inside a Markdown fence. Remove the ``` lines.',
    });
  }
  const { value, placeOf, problemAt } =
    extname(file) === '.json'
      ? parseJsonFile(text, file, { uniqueKeys: true })
      : (await import('../../project/parseYamlFile.js')).parseYamlFile(text, file);
  if (!isRecord(value)) {
    throw problemAt(
      [],
      'A chart is an object with `states`. If the file is not a program, begin its name with an underscore.',
    );
  }
  const unstorable = findUnstorable(value, []);
  if (unstorable) throw problemAt(unstorable.at, unstorable.message);
  try {
    const bundle = await openBundle(chartBundle(value, isSandboxed), !isSandboxed);
    const source = { chart: deepFreeze(value), placeOf, findings: () => findingsOn(bundle.machine) };
    return { ...withLoadingLimit(() => programOf(file, bundle)), source };
  } catch (error) {
    if (error instanceof TimeLimitPassed) throw error;
    const { at, state } = siteOf(error);
    throw new BadFile({ file, ...placeOf(at), ...(state && { state }), message: messageOf(error) });
  }
}

function siteOf(error: unknown): Site {
  if (error instanceof ChartError) return error.site;
  if (error instanceof MetaMistake) return { at: error.at, state: '' };
  if (!(error instanceof MachineMistake)) return { at: [], state: '' };
  // The compiler has refused every other mistake of this kind.
  const at = sourcePath(error.state.path, error.at ?? ['meta', 'requires']);
  return { at, state: statePath(error.state) };
}

/** What would not come back from the bundle's JSON as it went in. */
function findUnstorable(value: Json, at: JsonPath): { at: JsonPath; message: string } | undefined {
  if (typeof value === 'number' && !Number.isFinite(value))
    return { at, message: 'This is not a number that JSON can hold.' };
  if (typeof value !== 'object' || value === null) return undefined;
  if (at.length >= limits.payloadDepth) {
    return { at, message: `The chart is nested past the limit of ${limits.payloadDepth} levels. Flatten it.` };
  }
  for (const [key, member] of Object.entries(value)) {
    const unstorable = findUnstorable(member, [...at, isRecord(value) ? key : Number(key)]);
    if (unstorable) return unstorable;
  }
  return undefined;
}
