import type { Scope } from '../api.js';
import type { Inspector } from '../Inspector.js';

/** A layout is known only to the process that made it, and a remote page's next request may reach another. */
export async function withLayout({ remote, layouts }: Inspector, scope: Scope): Promise<Scope> {
  return remote && scope.layout ? { ...scope, drawn: await layouts.read(scope.layout).catch(() => undefined) } : scope;
}
