import type { Host } from 'stepchart';
import { type LessonProposal, listProposals, proposeLessons, type StagedProposal } from 'stepchart/kit';

export async function gather(only: string, host: Host): Promise<StagedProposal[]> {
  const found = (await listProposals(host)).filter(({ id, run }) => id.startsWith(only) || run.startsWith(only));
  if (only && found.length === 0) {
    throw new Error(
      `No open proposal has the id or the run ${JSON.stringify(only)}. List them with: stepchart lessons`,
    );
  }
  return found;
}

/** What comes from the conversation is staged like any proposal, so it is not lost if the run is left. */
export async function stage(
  { lessons, goal }: { lessons: LessonProposal[]; goal?: string },
  host: Host,
): Promise<StagedProposal[]> {
  const ids = await proposeLessons(host, lessons, goal);
  const open = await listProposals(host);
  return ids.flatMap((id) => open.filter((proposal) => proposal.id === id));
}
