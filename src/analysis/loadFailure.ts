import { bundleFile } from '../programs/bundleFile.js';
import type { Finding } from '../programs/Finding.js';
import { openBundle } from '../programs/loadBundle.js';
import { MachineMistake, refuseMistakes } from '../programs/refuseMistakes.js';
import { Sources } from '../programs/Sources.js';
import { familyOf, labelOf } from '../steps/familyOf.js';
import type { FileProblem } from '../steps/Host.js';
import { Placer } from './place/Placer.js';

/** The finding for a file that did not load, with a line wherever one can be found. */
export async function loadFailure(file: string, problem: FileProblem, isSandboxed: boolean): Promise<Finding> {
  const finding: Finding = { severity: 'error', code: 'LoadFailed', ...problem };
  return problem.line === undefined && /\.m?[jt]s$/.test(file)
    ? { ...finding, ...(await mistakeIn(file, isSandboxed)) }
    : finding;
}

/** A mistake that is found in a machine after it was built has no line from a stack, but it has a state. */
async function mistakeIn(file: string, isSandboxed: boolean): Promise<Partial<Finding>> {
  const loaded = await bundleFile(file, new Sources(), isSandboxed)
    .then((bundle) => openBundle(bundle, !isSandboxed))
    .catch(() => undefined);
  if (!loaded) return {};
  const root = loaded.machine;
  try {
    refuseMistakes(root);
    loaded.sandbox?.refuseBreaches();
    return { ...(await new Placer(file).placeOf(root.root, ['meta'])) };
  } catch (error) {
    if (!(error instanceof MachineMistake)) return {};
    const member = familyOf(root).find(({ machine }) => machine === error.state.machine);
    return {
      state: (member && labelOf(member, error.state)) || undefined,
      ...(await new Placer(file).placeOf(error.state)),
    };
  }
}
