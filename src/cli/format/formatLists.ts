import { formatProblem } from '../../project/readText.js';
import type { RunList } from '../../runs/list.js';
import type { ProgramListing } from '../../steps/Host.js';
import { color, plain } from '../output.js';
import { paintStatus } from './formatView.js';
import { table } from './table.js';

export function formatPrograms({ programs, problems }: ProgramListing): string {
  const paramsOf = ({ params_schema, required_params }: ProgramListing['programs'][number]): string =>
    Object.keys(params_schema)
      .map((name) => (required_params.includes(name) ? name : `[${name}]`))
      .join(' ');
  const entries = programs.map((program) =>
    [`${color.bold(plain(program.name))}  ${color.dim(plain(paramsOf(program)))}`.trimEnd(), plain(program.description)]
      .filter(Boolean)
      .join('\n  '),
  );
  return [
    entries.join('\n') || 'No program matches.',
    ...problems.map((problem) => `${color.red('Not loaded:')} ${plain(formatProblem(problem))}`),
  ].join('\n\n');
}

export function formatRuns({ instances, next_cursor }: RunList): string {
  if (instances.length === 0)
    return 'No such runs. Look further with --closed or --all-projects, or try: stepchart start hello';
  const runs = table(instances, [
    { title: 'ID', text: (run) => run.instance_id },
    { title: 'PROGRAM', text: (run) => run.program, paint: color.bold },
    { title: 'STATE', text: (run) => run.state, paint: paintStatus },
    { title: 'STEP', text: (run) => run.step_no },
    { title: 'STARTED', text: (run) => shortTime(run.started_at) },
    { title: 'LAST MOVED', text: (run) => shortTime(run.yielded_at) },
    { title: instances[0]?.workspace ? 'WORKSPACE' : '', text: (run) => run.workspace ?? '' },
  ]);
  return next_cursor ? `${runs}\n${color.dim(`Older runs: add --cursor ${next_cursor}`)}` : runs;
}

export function shortTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}
