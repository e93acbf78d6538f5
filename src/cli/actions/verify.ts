import { type Verification, verify } from '../../runs/journal/verify.js';
import { plain } from '../../values/plain.js';
import type { Invocation } from '../Invocation.js';
import { color } from '../output.js';

export async function verifyRun(call: Invocation, id: string, head: string | undefined): Promise<void> {
  const verification = await verify(call.service, await call.idOf(id), head);
  if (!verification.ok) process.exitCode = 1;
  call.print(verification, formatVerification);
}

function formatVerification(result: Verification): string {
  if (!result.ok) return `${color.red('Not verified.')} ${plain(result.message)}`;
  const kept = result.head_found_at ? `\nThe hash that you kept is that of entry ${result.head_found_at}.` : '';
  return `${color.green('Verified:')} ${result.entries} entries, the stored state and the pinned program.\nHead: ${result.head}${kept}`;
}
