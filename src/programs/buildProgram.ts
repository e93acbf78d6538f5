import { dirname, resolve } from 'node:path';
import { Fault } from '../engine/Fault.js';
import { BadFile } from '../project/readText.js';
import { refuseLinkOut } from '../sandbox/ownFolder.js';
import { statePath } from '../steps/chart.js';
import type { FileProblem } from '../steps/Host.js';
import { messageOf } from '../values/text.js';
import type { Reading } from './BuildCache.js';
import type { Bundle } from './Bundle.js';
import { bundleFile } from './bundleFile.js';
import { readChart } from './charts/readChart.js';
import { isChartFile } from './fileNames.js';
import { openBundle } from './loadBundle.js';
import { locateIn } from './locateIn.js';
import { type Program, programOf } from './Program.js';
import { MachineMistake } from './refuseMistakes.js';
import type { Sources } from './Sources.js';
import { TimeLimitPassed, withLoadingLimit } from './withTimeLimit.js';

/** Makes a program of a file, or says what is wrong with it. `sources` learns of every file that this reads. */
export async function buildProgram(
  file: string,
  sources: Sources,
  isSandboxed: boolean,
): Promise<{ reading: Reading; isWorthKeeping: boolean }> {
  let bundle: Bundle | undefined;
  try {
    let program: Program;
    if (isChartFile(file)) {
      if (isSandboxed) refuseLinkOut(file);
      program = await readChart(file, sources.read(file), isSandboxed);
    } else {
      bundle = await bundleFile(file, sources, isSandboxed);
      const loaded = await openBundle(bundle, !isSandboxed);
      program = withLoadingLimit(() => programOf(file, loaded));
    }
    return { reading: { file, program }, isWorthKeeping: true };
  } catch (error) {
    // Other failures are quick, and may be mended without touching these sources: by adding a missing import, say.
    const isWorthKeeping = error instanceof TimeLimitPassed || error instanceof Fault;
    return { reading: { file, problem: problemOf(error, file, bundle) }, isWorthKeeping };
  }
}

function problemOf(error: unknown, file: string, bundle: Bundle | undefined): FileProblem {
  const found = error instanceof BadFile ? error.problem : problemInCode(error, file, bundle);
  return found.file === file ? found : { ...found, message: `${found.message} (needed by ${file})` };
}

function problemInCode(error: unknown, file: string, bundle: Bundle | undefined): FileProblem {
  const place = bundle && locateIn(bundle, error);
  const state = error instanceof MachineMistake && statePath(error.state);
  return {
    ...place,
    file: place ? resolve(dirname(file), place.file) : file,
    ...(state && { state }),
    message: messageOf(error),
  };
}
