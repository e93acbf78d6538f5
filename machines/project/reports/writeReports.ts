import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { effect } from 'stepchart';
import { objectOf, string } from '../../shared/schemaParts.js';
import { bullets, clip, paragraphs } from '../../shared/text.js';
import { REPORTS } from '../files/paths.js';
import type { Project } from '../progress/Project.js';
import type { Tally } from './tallyOf.js';

/** A larger plan is reported less often, so that the reports' share in a step's cost does not grow with it. */
const JOBS_PER_CHANGE = 15;

const COLUMNS = [
  'id',
  'workstream',
  'objective',
  'status',
  'stakes',
  'score',
  'target',
  'iterations',
  'reopened',
  'depends_on',
  'outputs',
  'note',
] as const;

export function areReportsDue({ unreported, plan, running }: Project): boolean {
  return unreported > 0 && (running.length === 0 || unreported * JOBS_PER_CHANGE >= plan.jobs.length);
}

/** One line that Markdown shows as it is. Within a word `_` is no mark, so an id such as `step_1` can be searched for. */
function plain(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[\\`*[\]<>|&~#$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&');
}

function statusPageOf({ goal, headline, workstreams, jobs }: Tally): string {
  const sections = workstreams.map(({ id, jobs: total, jobs_done }) => {
    const own = jobs.filter(({ workstream }) => workstream === id);
    const rows = own.map((job) => {
      const score = `${job.score ?? '-'} / ${job.target}`;
      const cells = [job.id, clip(job.objective, 200), job.status, score, job.iterations, job.depends_on.join(', ')];
      return `| ${cells.map((cell) => plain(`${cell}`)).join(' | ')} |`;
    });
    const notes = own.flatMap((job) => (job.note ? `Job ${plain(`${job.id}: ${job.note}`)}` : []));
    return paragraphs(
      `## ${plain(id)}: ${jobs_done} of ${total} done`,
      ['| Job | Objective | Status | Score / target | Iterations | Depends on |', `${'|---'.repeat(6)}|`, ...rows].join(
        '\n',
      ),
      bullets('Notes:', notes),
    );
  });
  return `${paragraphs(`# ${plain(clip(goal, 200)) || 'Project'}`, headline, ...sections)}\n`;
}

function csvCell(value: Tally['jobs'][number][(typeof COLUMNS)[number]]): string {
  // A spreadsheet takes a cell that begins with one of these for a formula.
  const text = [value]
    .flat()
    .join(', ')
    .replace(/[^\P{Cc}\t\r\n]/gu, ' ')
    .replace(/^(?=\s*[=+\-@＝＋－＠]|[\t\r])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function trackerOf({ jobs }: Tally): string {
  const rows = [COLUMNS, ...jobs.map((job) => COLUMNS.map((column) => csvCell(job[column])))];
  return rows.map((row) => `${row.join(',')}\r\n`).join('');
}

/** No reader sees half a file. */
function replace(file: string, text: string): void {
  const draft = join(dirname(file), `.${randomUUID()}.tmp`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, text);
  renameSync(draft, file);
}

/** Writes both files whole, so a repeat changes nothing. */
export const writeReports = effect({
  run: (tally: Tally, { workspace, runId }) => {
    const files = { status_page: `${REPORTS}/${runId}/status.md`, tracker: `${REPORTS}/${runId}/tracker.csv` };
    // Jobs that commit all, and checks for a clean tree, must not meet files that change at each step.
    if (!existsSync(join(workspace, REPORTS, runId))) replace(join(workspace, REPORTS, runId, '.gitignore'), '*\n');
    replace(join(workspace, files.status_page), statusPageOf(tally));
    replace(join(workspace, files.tracker), trackerOf(tally));
    return files;
  },
  schema: objectOf({ status_page: string, tracker: string }),
});
