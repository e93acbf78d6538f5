import type { Check } from '../../clients/doctor/Check.js';
import { examine } from '../../clients/doctor/examine.js';
import type { Project } from '../../project/Project.js';
import { plain } from '../../values/plain.js';
import { color, print, printJson } from '../output.js';

/** It takes no Invocation, since making one may be what fails. */
export async function runDoctor(project: Project, json: boolean): Promise<void> {
  const checks = await examine(project);
  const ok = checks.every(({ status }) => status !== 'failed');
  if (!ok) process.exitCode = 1;
  if (json) printJson({ ok, checks });
  else print(checks.map(formatCheck).join('\n'));
}

function formatCheck({ name, status, message, fix }: Check): string {
  const paint = { ok: color.green, warning: color.yellow, failed: color.red }[status];
  const head = `${paint(status.padEnd(8))}${name.padEnd(11)}${plain(message)}`;
  return fix ? `${head}\n${' '.repeat(19)}${color.bold('Fix:')} ${plain(fix)}` : head;
}
