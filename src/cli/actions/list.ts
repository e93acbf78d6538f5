import { type ListOptions, list } from '../../runs/list.js';
import { formatRuns } from '../format/formatRuns.js';
import type { Invocation } from '../Invocation.js';

export async function listRuns(call: Invocation, options: ListOptions): Promise<void> {
  call.print(await list(call.service, options), formatRuns);
}
