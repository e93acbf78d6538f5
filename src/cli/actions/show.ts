import { touch } from '../../runs/update.js';
import type { Invocation } from '../Invocation.js';

export async function showRun(call: Invocation, id: string): Promise<void> {
  await call.printRun(await touch(call.service, await call.idOf(id)), { moved: false });
}
