import type { Catalog } from '../programs/Catalog.js';
import type { Finding } from '../programs/Finding.js';
import type { Program } from '../programs/Program.js';
import type { Settings } from '../steps/Host.js';
import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import { Explorer } from './explore/Explorer.js';
import type { ExploredFault } from './explore/Report.js';

const codes: Readonly<Record<ExploredFault['kind'], string>> = {
  throw: 'Throws',
  stall: 'Stalls',
  gate: 'BreaksGate',
  endless: 'NeverEnds',
};

/** What exploring a program has to say, for `check`. */
export async function exploreFindings(
  program: Program,
  { catalog, settings, seed }: { catalog: Catalog; settings: Settings; seed?: number },
): Promise<Finding[]> {
  const refusal = refusalOf(program);
  if (refusal) return [{ severity: 'warning', code: 'NotExplored', message: refusal }];
  const find = async (name: string): Promise<Program> => {
    const found = await (program.bundle.sandbox ? catalog.confining('all') : catalog).find(name);
    const problem = refusalOf(found);
    if (problem) throw new StepchartError('InvalidArgument', problem);
    return found;
  };
  const report = await new Explorer({ program, find, stubs: {}, settings, seed }).explore();
  const { faults, unexplored, unreachedStates, unreachedTransitions } = report;
  const advice =
    faults.length + unexplored.length > 0
      ? 'It may lie behind another finding.'
      : 'Check the guards on the way to it, or cover it in a test.';
  const warning = (code: string, state: string, message: string): Finding => ({
    severity: 'warning',
    code,
    message,
    state: state || undefined,
  });
  return [
    ...faults.map(({ kind, state, message, sequence }): Finding => {
      const steps = sequence.map((move, index) => `\n  ${index + 1}. ${move}`).join('');
      return { ...warning(codes[kind], state, `${message}\nTo see it:${steps}`), severity: 'error' };
    }),
    ...unexplored.map(({ state, message }) => warning('NotExplored', state, message)),
    ...unreachedStates.map((state) =>
      warning('NeverReached', state, `No explored run entered state ${quote(state)}. ${advice}`),
    ),
    ...unreachedTransitions.map(({ state, transition }) =>
      warning('NeverTaken', state, `No explored run took ${transition} of state ${quote(state)}. ${advice}`),
    ),
  ];
}

function refusalOf({ name, bundle, source }: Program): string | undefined {
  return bundle.sandbox && !source
    ? `Program ${quote(name)} was not explored: that would run its code outside the sandbox.\nRead it, and if you trust it, explore it without the sandbox.`
    : undefined;
}
