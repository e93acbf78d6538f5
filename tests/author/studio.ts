import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import author from '../../machines/author.js';
import { findProject } from '../../src/project/Project.js';
import { hostOf } from '../../src/runs/effects/process/hostOf.js';
import { start } from '../../src/testing/index.js';
import { realEffects } from '../machines/realEffects.js';
import { createScene } from './support.js';

export const PROGRAMS = '.claude/sequencer/programs';

/** With `onError: shipped`, a failed test goes round the gate. */
export const chart = ({ id = 'ship', text = 'Do it.', onError = 'stopped', meta = '{}' } = {}) => `id: ${id}
description: Work, test and ship.
meta: ${meta}
initial: working
states:
  working:
    invoke: { src: instruction, input: { text: ${text} }, onDone: testing, onError: stopped }
  testing:
    invoke: { src: command, input: { argv: [node, --version] }, onDone: shipped, onError: ${onError} }
  shipped: { type: final, meta: { requires: [testing] } }
  stopped: { type: final, tags: abort }
`;

export const designOf = (...labels) => ({
  reason: 'It has an order.',
  components: labels.map((label) => {
    const [kind, name] = (label.label ?? label).split(' ');
    return { kind, name, purpose: 'Does it.', ...label.more };
  }),
});

export const candidateIn = (text) => /^The candidate folder is (.*)/m.exec(text)[1];

/** A real project, in which `author` runs in this process with the real host. Bundled programs and exploring are slow. */
export function createStudio({ withBundled = false, explores = false, settings = { checks: {} } } = {}) {
  const world = createScene();
  const { folder, stateFolder, env } = world;
  const programFolders = findProject({ project: folder, env }).programFolders.slice(0, withBundled ? undefined : -1);
  let runs = 0;

  function newHost() {
    const runId = `run-${++runs}`;
    const scratch = join(stateFolder, 'runs', runId, 'scratch');
    const job = { runId, workspace: folder, scratch, stateFolder, settings, programFolders };
    const host = hostOf(job, new AbortController().signal);
    const checkProgram = (file, options) => host.checkProgram(file, { ...options, explore: false });
    return explores ? host : { ...host, checkProgram };
  }

  function runTest({ argv: [file, ...args], cwd, env: extra }) {
    const { error, status, stdout, stderr } = spawnSync(file, args, {
      cwd,
      env: { ...env, ...extra },
      encoding: 'utf8',
    });
    return error ? { reason: 'notFound' } : { exitCode: status, stdout, stderr };
  }

  /**
   * Plays agent and person to the end. A draft is the files to write, or a function of the candidate folder that gives
   * the reply. The last draft and design repeat. `decide` gives `{ reject: note }` or `{ choice }`, or approves.
   */
  async function play(params, { understood = {}, designs = [designOf('program ship')], drafts = [], ...script } = {}) {
    const host = newHost();
    const run = await start(author, {
      params,
      effects: realEffects([author], host),
      commands: { 'making/judging/testing': runTest },
    });
    const texts = [];
    const queues = { understood: [understood].flat(), designs: [...designs], drafts: [...drafts] };
    const next = (queue) => (queue.length > 1 ? queue.shift() : queue[0]);
    function replyTo(text) {
      if (text.startsWith('# Understand')) return { summary: 'As asked.', ...next(queues.understood) };
      if (text.startsWith('# Design')) return next(queues.designs);
      if (!/^# (Write|Mend)/.test(text)) return { summary: 'Seen.', ...script.result };
      const draft = next(queues.drafts);
      if (typeof draft === 'function') return draft(candidateIn(text)) ?? {};
      for (const [path, content] of Object.entries(draft)) world.write(join(candidateIn(text), path), content);
      return {};
    }
    while (['awaiting_result', 'waiting'].includes(run.view.state)) {
      const { text } = run.view.waiting_for?.[0] ?? run.view.last_yield;
      texts.push(text);
      if (run.view.state === 'waiting') {
        const { reject, choice } = script.decide?.(text, join(host.scratch, 'candidate')) ?? {};
        await (reject === undefined ? run.approve({ choice }) : run.reject({ note: reject }));
      } else {
        const reply = replyTo(text);
        await (reply.error ? run.giveUp(reply.error) : run.answer(reply));
      }
    }
    const { summary, reason, message } = run.view.last_yield;
    const course = texts.map((text) => /\w+/.exec(text)[0]).join(' ');
    return { state: run.view.state, reason: reason ?? message, ...summary, texts, course, host };
  }

  const create = (text = chart(), params = {}) =>
    play({ goal: 'Ship it.', ...params }, { drafts: [{ 'programs/ship.yaml': text }] });
  return { ...world, newHost, play, create };
}
