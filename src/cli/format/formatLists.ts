import { formatProblem } from '../../project/readText.js';
import type { RunList } from '../../runs/list.js';
import { addressOf } from '../../runs/workspace.js';
import { plain } from '../../values/plain.js';
import type { ScopedListing } from '../listWithScopes.js';
import { color } from '../output.js';
import { paintStatus } from './formatView.js';
import { table } from './table.js';

export function formatPrograms({ programs, problems }: ScopedListing): string {
  return [
    programs.map(formatProgram).join('\n') || 'No program matches.',
    ...problems.map((problem) => `${color.red('Not loaded:')} ${plain(formatProblem(problem))}`),
  ].join('\n\n');
}

function formatProgram(program: ScopedListing['programs'][number]): string {
  const { name, description, scope, shadows, params_schema, required_params } = program;
  const params = Object.keys(params_schema).map((param) => (required_params.includes(param) ? param : `[${param}]`));
  return [
    `${color.bold(plain(name))}  ${color.cyan(scope)}  ${color.dim(plain(params.join(' ')))}`.trimEnd(),
    plain(description),
    ...shadows.map((hidden) => color.yellow(`shadows the ${hidden.scope} program in ${plain(hidden.file)}`)),
  ]
    .filter(Boolean)
    .join('\n  ');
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
    {
      title: instances[0]?.workspace ? 'WORKSPACE' : '',
      text: ({ workspace = '', host }) => addressOf({ workspace, host }),
    },
  ]);
  return next_cursor ? `${runs}\n${color.dim(`Older runs: add --cursor ${next_cursor}`)}` : runs;
}

export function shortTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}
