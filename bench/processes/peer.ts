import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../bin/mend/run.js';
import { Driver } from './Driver.js';
import { benchFolder } from './places.js';

const peerFolder = join(benchFolder, 'peer');

/** What is changed from the peer's defaults. */
export interface PeerOptions {
  readonly synchronous?: 'FULL';
  /** Checkpoints only when it stops for a result. */
  readonly durability?: 'exit';
  /** Keeps the notes in a `DeltaChannel`. */
  readonly deltas?: boolean;
}

/** Installs the peer unless that is done, and gives its name and version. */
export async function installPeer(): Promise<string> {
  const lock = readFileSync(join(peerFolder, 'package-lock.json'), 'utf8');
  const installedLock = join(peerFolder, 'node_modules', '.installed-lock');
  if (!existsSync(installedLock) || readFileSync(installedLock, 'utf8') !== lock) {
    console.error('Installing the peer in bench/peer.');
    await run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], peerFolder);
    // Node then finds the checkout's, so both sides run on one build of SQLite.
    rmSync(join(peerFolder, 'node_modules', 'better-sqlite3'), { recursive: true });
    writeFileSync(installedLock, lock);
  }
  return `LangGraph.js ${JSON.parse(lock).packages['node_modules/@langchain/langgraph'].version}`;
}

export function startPeer(folder: string, options: PeerOptions): Driver {
  const env = { HOME: folder, LANGSMITH_TRACING: 'false' };
  return new Driver('peer/notes.js', { file: join(folder, 'checkpoints.db'), ...options }, env);
}
