import type { Board, BoardCard } from 'stepchart';
import { clip, firstLine } from '../../shared/text.js';
import type { Agreement, Proposal } from '../agreeing/context.js';
import { type Standing, type Status, unstarted } from '../job/Standing.js';
import type { Amendment, Params } from '../params.js';
import { type Job, type Plan, planOf } from '../plan/Plan.js';

export interface Project extends Agreement {
  readonly params: Params;
  readonly plan: Plan;
  /** In the order of the plan's jobs, as are the board's cards. */
  readonly standings: readonly Standing[];
  readonly board: Board;
  /** The ids of the jobs that are alive as actors. */
  readonly running: readonly string[];
  /** The blocked jobs on which no person has decided yet. */
  readonly undecided: readonly string[];
  /** The jobs that amendments took out. */
  readonly removed: readonly string[];
  /** While there is one, no job starts. */
  readonly amendment?: Amendment;
  /** The starts and ends of jobs that the reports do not show yet. */
  readonly unreported: number;
  readonly reports?: { readonly status_page: string; readonly tracker: string };
  readonly reportProblem?: string;
}

export function newProject(params: Params): Project {
  const file = { workstreams: [] };
  const lists = { notes: [], standings: [], running: [], undecided: [], removed: [] };
  return { params, file, plan: planOf(file), board: { cards: [] }, ...lists, unreported: 0 };
}

export function amendmentOf({ path, file, notes, amendment: { plan, request } = {} }: Project): Proposal {
  const given = plan ?? (request ? undefined : path);
  return { goal: file.goal ?? '', council: [], given, current: file, request, notes };
}

export function actorIdOf(id: string): string {
  return `job-${id.replace(/[%/]/g, encodeURIComponent)}`;
}

export function placeOf({ plan }: Project, id: string | undefined): number {
  return plan.jobs.findIndex((job) => job.id === id);
}

export function standingAt({ standings }: Project, place: number): Standing {
  return standings[place] ?? unstarted;
}

/** Changes some standings, and their cards. All else stays the same object, so a step stores only these. */
export function withStandings(project: Project, changes: readonly (readonly [number, Partial<Standing>])[]): Project {
  if (changes.length === 0) return project;
  const [standings, cards] = [project.standings.slice(), project.board.cards.slice()];
  for (const [place, change] of changes) {
    const job = project.plan.jobs[place];
    if (!job) continue;
    const standing = { ...standingAt(project, place), ...change };
    standings[place] = standing;
    cards[place] = cardOf(job, standing);
  }
  return { ...project, standings, board: { ...project.board, cards } };
}

const ON_BOARD: Readonly<Record<Status, BoardCard['status']>> = {
  waiting: 'waiting',
  running: 'active',
  done: 'done',
  blocked: 'blocked',
  skipped: 'dropped',
  cancelled: 'dropped',
};

function cardOf(job: Job, { status, phase, gates, score, note, iterations }: Standing): BoardCard {
  return {
    id: job.id,
    title: clip(firstLine(job.objective), 200),
    lane: job.workstream,
    status: ON_BOARD[status],
    label: `${phase || status}${iterations > 1 ? `, iteration ${iterations}` : ''}`,
    note,
    needs: job.dependsOn,
    gates: { agreed: 'passed', ...gates },
    score,
    target: job.target,
    states: [actorIdOf(job.id)],
  };
}
