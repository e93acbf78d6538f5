import { resolve } from 'node:path';
import { backup } from '../../runs/repair/backup.js';
import { plain } from '../../values/plain.js';
import type { Invocation } from '../Invocation.js';

export async function backUp(call: Invocation, file: string): Promise<void> {
  call.print(await backup(call.service, resolve(file)), (copy) => `Wrote ${copy.bytes} bytes to ${plain(copy.file)}.`);
}
