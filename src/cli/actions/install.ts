import { type ClientName, scopeOf } from '../../clients/install/clients.js';
import { type Installed, install } from '../../clients/install/install.js';
import { plain } from '../../values/plain.js';
import type { Invocation } from '../Invocation.js';
import { color } from '../output.js';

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
