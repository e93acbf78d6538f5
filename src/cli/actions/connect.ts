import type { Check } from '../../clients/doctor/Check.js';
import { examine } from '../../clients/doctor/examine.js';
import { type ClientName, scopeOf } from '../../clients/install/clients.js';
import { type Installed, install } from '../../clients/install/install.js';
import type { Project } from '../../project/Project.js';
import { plain } from '../../values/plain.js';
import type { Invocation } from '../Invocation.js';
import { color, print, printJson } from '../output.js';

export async function installClient(
  call: Invocation,
  client: ClientName,
  options: { global?: boolean; dryRun?: boolean; remove?: boolean; sandbox?: boolean },
): Promise<void> {
  call.print(install(client, scopeOf(call.service.project, options), options), formatInstalled);
}

function formatInstalled({ dry_run, files, notes }: Installed): string {
  const lines = files.map(({ file, action, reason, diff }) => {
    const changes = action !== 'kept' && action !== 'unchanged';
    const verb = changes ? color.green(dry_run ? `would be ${action}` : action) : color.dim(action);
    return `${plain(file)}: ${verb}${reason ? `, since ${reason}` : ''}${diff ? `\n${plain(diff)}` : ''}`;
  });
  return [lines.join('\n'), ...notes.map(plain)].join('\n\n');
}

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
