import type { View } from '../../src/runs/view/view.js';
import { speak } from './narrate.js';

/** The lines of a failed test run that tell the story; the rest is stack traces and timings. */
const TELLING = /exited with code|^not ok|!==|^# fail/;

export function showView({ state, last_yield: latest, waiting_for = [] }: View): void {
  if (latest.kind === 'instruction') {
    const [task, ...rest] = latest.text.split('\n').map((line) => line.trim());
    const text = latest.validation_error ? `refused, ${latest.validation_error}` : task;
    speak('server', `step ${latest.step_no}: ${text}`, excerpt(rest.filter(Boolean)));
  } else if (latest.kind === 'waiting') {
    const awaited = waiting_for.map((item) => (item.type === 'approval' ? `a person: ${item.text}` : item.type));
    speak('server', `step ${latest.step_no}: ${state} for ${awaited.join(', ')}`);
  } else {
    speak('server', `${state} ${JSON.stringify(latest.kind === 'done' ? latest.summary : latest)}`);
  }
}

function excerpt(lines: readonly string[]): string[] {
  const shown = lines.filter((line) => TELLING.test(line));
  return shown.length < lines.length ? [...shown, `(and ${lines.length - shown.length} more lines)`] : shown;
}
