import { declarationProblems } from '../../kit/types/declarationsIn.js';
import { TypeFolder } from '../../kit/types/TypeFolder.js';
import type { Program } from '../../programs/Program.js';
import { statePath } from '../../steps/chart.js';
import { familyOf } from '../../steps/familyOf.js';
import { quote, quoteAll } from '../../values/text.js';
import { type Issue, type MemberIssue, nameOf } from '../Issue.js';
import { allStates } from '../tree.js';
import { type Shortage, Supply } from './Supply.js';

/** What is wrong with what a program says it produces and consumes. `found` are its other issues. */
export function typeIssues(
  program: Program,
  known: readonly Program[],
  typeFolders: readonly string[],
  found: readonly Issue[],
): MemberIssue[] {
  const { machine } = program.bundle;
  const names = typeFolders.flatMap((folder) => new TypeFolder(folder).names());
  const declared = familyOf(machine).flatMap((member) =>
    allStates(member.machine).flatMap((state) =>
      declarationProblems(state.meta, nameOf(state), names).map(
        (problem): MemberIssue => ({ ...problem, severity: 'error', member, state, at: ['meta', ...problem.at] }),
      ),
    ),
  );
  // No path can be followed through a machine whose initial state is missing.
  if (found.some(({ code }) => code === 'UnknownState')) return declared;
  return [...declared, ...new Supply(program, known).shortagesOf(machine).map(issueOf)];
}

function issueOf({ type, who, member, state, at, producers, proof }: Shortage): MemberIssue {
  const [place, what] = [{ member, state, at }, `${quote(type)}, which ${who} consumes`];
  if (proof === 'unknown') {
    const cause = `It is not proved that every path produces ${what}: the search reached its limit.`;
    const fix = 'For a proof, move parallel regions into child machines, or consume the type after their join.';
    return { ...place, severity: 'warning', code: 'TypeNotProved', cause, fix };
  }
  const otherwise = "list it in the machine's meta.consumes if it is there from the start, or give it required: false.";
  const [cause, ...fix] =
    producers.length === 0
      ? [`No step before it produces ${what}.`, `Add it to the meta.produces of an earlier state, ${otherwise}`]
      : [
          `On some paths nothing has yet produced ${what}.`,
          'The shortest such path:',
          ...proof.path,
          `Lead it through the success of ${quoteAll(producers.map(statePath))}, ${otherwise}`,
        ];
  return { ...place, severity: 'error', code: 'TypeNotProduced', cause, fix: fix.join('\n') };
}
