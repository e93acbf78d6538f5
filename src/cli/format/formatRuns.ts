import type { RunList } from '../../runs/list.js';
import { addressOf } from '../../runs/workspace.js';
import { color } from '../output.js';
import { paintStatus } from './formatView.js';
import { shortTime } from './shortTime.js';
import { table } from './table.js';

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
