import { formatProblem } from '../../project/readText.js';
import { plain } from '../../values/plain.js';
import type { ScopedListing } from '../listWithScopes.js';
import { color } from '../output.js';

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
