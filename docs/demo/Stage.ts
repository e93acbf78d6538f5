import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { launcher } from '../../src/project/launcher.js';
import { Connection, type Person } from './Connection.js';

/** A temporary home folder and project, and the Stepchart processes that run in them. */
export class Stage {
  readonly #root = mkdtempSync(join(tmpdir(), 'stepchart-demo-'));
  readonly #home = join(this.#root, 'home');
  readonly #connections: Connection[] = [];
  // Little is inherited, so that no variable can lead to the user's own runs or programs.
  readonly #options = {
    cwd: join(this.#root, 'project'),
    env: { PATH: process.env.PATH ?? '', HOME: this.#home, USERPROFILE: this.#home },
  };

  constructor() {
    mkdirSync(this.#home);
    mkdirSync(join(this.#options.cwd, '.claude', 'sequencer'), { recursive: true });
  }

  write(pathInProject: string, content: string): void {
    const file = join(this.#options.cwd, pathInProject);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }

  async serve(person?: Person): Promise<Connection> {
    const connection = new Connection(
      { command: process.execPath, args: [launcher, 'serve'], ...this.#options },
      person,
    );
    this.#connections.push(connection);
    await connection.open();
    return connection;
  }

  /** What a command prints. It throws if the command fails. */
  cli(...args: string[]): string {
    return execFileSync(process.execPath, [launcher, ...args], { ...this.#options, encoding: 'utf8' });
  }

  remove(): void {
    for (const connection of this.#connections) void connection.kill();
    rmSync(this.#root, { recursive: true, force: true, maxRetries: 5 });
  }
}
