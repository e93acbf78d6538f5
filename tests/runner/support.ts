import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { AgentRunner } from '../../src/runner/AgentRunner.js';
import { handOver } from '../../src/runner/handOver.js';
import { seeThrough } from '../../src/runner/seeThrough.js';
import { history } from '../../src/runs/journal/readJournal.js';
import { Service } from '../../src/runs/Service.js';
import { start } from '../../src/runs/start.js';
import { viewOf } from '../../src/runs/view/view.js';
import { caller } from '../support/caller.js';
import { createWorld, projectOf } from '../support/world.js';

const tools = ['sh', 'script'].map((name) => [name, `${execFileSync('sh', ['-c', `command -v ${name}`])}`.trim()]);

/** A world whose PATH holds only its own stand-ins, so that no client of this machine can ever be started. */
export function createRunnerWorld() {
  const world = createWorld();
  const bin = join(world.root, 'bin');
  mkdirSync(bin);
  for (const [name, path] of [...tools, ['node', process.execPath]]) symlinkSync(path, join(bin, name));
  world.env.PATH = bin;
  vi.stubEnv('PATH', bin);
  onTestFinished(() => void vi.unstubAllEnvs());

  return {
    ...world,
    /** Puts a script on the PATH. It has `input`, and `call`, which counts from 1; `calls()` gives what each was sent. */
    standIn(name, body) {
      const script = `#!/usr/bin/env node
const fs = require('node:fs');
const input = fs.readFileSync(0, 'utf8');
const log = { name: ${JSON.stringify(name)}, input, args: process.argv.slice(2), env: process.env, pid: process.pid };
fs.appendFileSync('calls', JSON.stringify(log) + '\\n');
const call = fs.readFileSync('calls', 'utf8').split('\\n').length - 1;
const print = (value) => console.log(JSON.stringify(value));
const hang = () => setInterval(() => {}, 1000);
${body}`;
      chmodSync(world.write(join(bin, name), script), 0o755);
    },
    calls: () => (world.read('calls') ?? '').split('\n').slice(0, -1).map(JSON.parse),
  };
}

export const prints = (value) => ({
  output: { exitCode: 0, stdout: typeof value === 'string' ? value : JSON.stringify(value), stderr: '' },
});
export const exits = (exitCode, stderr = '') => ({
  error: { message: 'It exited.', reason: 'exit', exitCode, stdout: '', stderr },
});
export const untilEnded = ({ signal }) =>
  new Promise((resolve) => (signal.aborted ? resolve({}) : signal.addEventListener('abort', () => resolve({}))));
export const asClaude = (result, cost = 0.1) =>
  prints({ structured_output: result, total_cost_usd: cost, usage: { input_tokens: 90, output_tokens: 10 } });

/**
 * Runners in this process, on a real database. `script(job)` stands in for each agent's process, and the clock skips
 * ahead whenever nothing is at work. Each runner has a service of its own, as a process would.
 */
export function createDesk(script, settings = { agents: { mine: ['mine'] } }) {
  const world = createRunnerWorld();
  world.settings(settings);
  const project = projectOf(world);
  const jobs = [];
  const logs = [];
  let now = Date.parse('2030-01-01T00:00:00Z');
  let atWork = 0;
  const clock = {
    now: () => now,
    after(ms, callback) {
      const timer = setTimeout(callback, ms / 50);
      return () => clearTimeout(timer);
    },
  };
  const performer = {
    async perform(job, signal) {
      const input = job.stdin.startsWith('{') ? JSON.parse(job.stdin) : undefined;
      jobs.push({ ...job, input, signal, at: now, call: jobs.length + 1, atWork: ++atWork });
      try {
        return await script(jobs.at(-1));
      } finally {
        atWork--;
      }
    },
    close: async () => {},
  };
  function newService() {
    const service = new Service({ project, clock, log: (line) => logs.push(line) });
    world.onCleanup(() => service.close());
    return service;
  }
  const service = newService();

  const desk = {
    ...world,
    service,
    newService,
    performer,
    jobs,
    logs,
    advance: (ms) => (now += ms),
    async start(machine, params = {}) {
      const program = await service.catalog.open(world.program('program', machine));
      return (await start(service, program, params, caller)).id;
    },
    async resume(id, terms = {}, { signal = new AbortController().signal, own = newService() } = {}) {
      await handOver(own, id, terms, caller);
      const agents = new AgentRunner(own, undefined, performer);
      const onLook = async () => {
        if (!agents.isAttending(id) && atWork === 0) now += 2000;
      };
      return JSON.parse(JSON.stringify(viewOf(own, await seeThrough(own, agents, id, { signal, caller, onLook }))));
    },
    run: async (machine, params, terms) => desk.resume(await desk.start(machine, params), terms),
    entries: async (id, type) => (await history(service, id)).filter((entry) => !type || entry.type === type),
  };
  return desk;
}

/** Opens an instruction for each of `params.items` at once, and ends with their results. */
export const fan = ({ setup, assign, fanOut, instruction }) =>
  setup({ actors: { all: fanOut({ each: instruction(), concurrency: 20 }) } }).createMachine({
    context: ({ input }) => ({ items: input.items }),
    initial: 'asking',
    states: {
      asking: {
        invoke: {
          src: 'all',
          input: ({ context }) => ({ items: context.items }),
          onDone: { target: 'finished', actions: assign({ results: ({ event }) => event.output }) },
        },
      },
      finished: { type: 'final' },
    },
    output: ({ context }) => context.results,
  });

export const itemsOf = (count) => ({ items: Array.from({ length: count }, (_, index) => ({ text: `${index + 1}` })) });
export const counted = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] };
