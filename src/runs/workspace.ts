import { isFolder } from '../project/isFolder.js';
import type { Project } from '../project/Project.js';
import type { Snapshot } from './Run.js';

/** Where a run's effects and unattended steps are done. */
export type Workspace = Pick<Snapshot, 'workspace' | 'host'>;

/** Where a process stands. */
export type Standpoint = Pick<Project, 'host' | 'databaseUrl'>;

/** The workspace of the runs that start in this process. One SQLite file serves one machine, so it needs no host. */
export function ownWorkspace({ folder, host, databaseUrl }: Project): Workspace {
  return databaseUrl ? { workspace: folder, host } : { workspace: folder };
}

/** Whether this process can work in a run's workspace. Only one on its host can tell that it is gone. */
export function whereIs({ workspace, host }: Workspace, from: Standpoint): 'here' | 'elsewhere' | 'gone' {
  if (host !== undefined && host !== from.host) return 'elsewhere';
  if (isFolder(workspace)) return 'here';
  // A run that was copied from SQLite names no host, and belongs to any that has its folder.
  return host === undefined && from.databaseUrl ? 'elsewhere' : 'gone';
}

/** A snapshot in another workspace. It keeps no host unless that has one. */
export function movedTo({ host: _, ...snapshot }: Snapshot, { workspace, host }: Workspace): Snapshot {
  return { ...snapshot, workspace, ...(host !== undefined && { host }) };
}

/** What people are shown, and what the store routes work by: `host:folder`, or the folder alone. */
export function addressOf({ workspace, host }: Workspace): string {
  return host === undefined ? workspace : `${host}:${workspace}`;
}

/** Reads an address. A drive letter is no host. */
export function workspaceAt(address: string): Workspace {
  const host = /^(?![A-Za-z]:\\)[^:/\\]+(?=:)/.exec(address)?.[0];
  return host === undefined ? { workspace: address } : { workspace: address.slice(host.length + 1), host };
}

/** Of the runs whose work a live process takes unasked. A copied run keeps the address that it had in its old store. */
export function addressesOf({ folder, host }: Pick<Project, 'folder' | 'host'>): string[] {
  return [addressOf({ workspace: folder, host }), folder];
}
