import { once } from 'node:events';

/** A server or a worker, as a real process that can be killed and started again. A server keeps its port. */
export class Member {
  /** Requests that await its answer, and those that never got one. */
  inFlight = 0;
  cutOff = 0;
  isUp = false;
  url;
  pid;
  #world;
  #env;
  #child;
  #ended;

  constructor(world, role, host, token) {
    Object.assign(this, { role, host, name: `the ${role} on ${host}` });
    this.#world = world;
    this.#env = { STEPCHART_HOST: host, STEPCHART_TOKEN: token };
    world.onCleanup(() => this.kill());
  }

  async start() {
    const isServer = this.role === 'server';
    const args = isServer ? ['serve', '--http', '--port', this.url ? new URL(this.url).port : '0'] : ['worker'];
    const onSpawn = (child) => {
      [this.#child, this.pid] = [child, child.pid];
    };
    this.#ended = this.#world.cli(args, { env: this.#env, onSpawn });
    const failed = this.#ended.then(({ stderr }) => new Error(`${this.name} has ended: ${stderr}`));
    const greeting = await Promise.race([once(isServer ? this.#child.stdout : this.#child.stderr, 'data'), failed]);
    if (greeting instanceof Error) throw greeting;
    if (isServer) this.url = String(greeting).trim();
    this.isUp = true;
  }

  /** False if it has ended by itself. */
  get isAlive() {
    return this.#child.exitCode === null && this.#child.signalCode === null;
  }

  async kill() {
    this.#child?.kill('SIGKILL');
    this.isUp = false;
    await this.#ended;
  }
}
