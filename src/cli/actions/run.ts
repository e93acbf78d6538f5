import { Drivers } from '../../clients/hooks/Drivers.js';
import { currentSettings } from '../../project/readSettings.js';
import { AgentRunner } from '../../runner/AgentRunner.js';
import { handOver } from '../../runner/handOver.js';
import { planFor, type Terms } from '../../runner/planFor.js';
import { seeThrough } from '../../runner/seeThrough.js';
import { resume } from '../../runs/lifecycle.js';
import type { Run } from '../../runs/Run.js';
import { viewOf } from '../../runs/view/view.js';
import { formatView } from '../format/formatView.js';
import type { Invocation } from '../Invocation.js';
import { ApprovalPrompt } from '../progress/ApprovalPrompt.js';
import { Narrator } from '../progress/Narrator.js';
import { Screen } from '../progress/Screen.js';
import { stopSignal } from '../stopSignal.js';
import { type ParamOptions, startNamed } from './drive.js';

interface RunOptions extends ParamOptions, Pick<Terms, 'agent' | 'parallel' | 'maxAttempts'> {
  readonly resume?: string;
  readonly maxCost?: number;
  readonly maxTokens?: number;
  readonly maxSteps?: number;
  readonly timeout?: number;
  readonly detach?: boolean;
}

export async function runUnattended(call: Invocation, name: string | undefined, options: RunOptions): Promise<void> {
  const { service, caller } = call;
  const { maxCost: cost, maxTokens: tokens, maxSteps: steps, timeout: timeoutMs, detach } = options;
  const terms: Terms = { ...options, timeoutMs, limits: { cost, tokens, steps } };
  // Terms that cannot be met are refused before a run is made or reopened.
  const before = name === undefined ? await service.ledger.load(await call.idOf(`${options.resume}`)) : undefined;
  if (!before?.snapshot.state.outcome) {
    const settings = before?.snapshot.settings ?? currentSettings(service.project, 'StartFailed');
    planFor(terms, settings, before?.snapshot.unattended);
  }
  const opened = before ? await resume(service, before.id, caller) : await startNamed(call, `${name}`, options);
  const signal = stopSignal();
  const handed = await handOver(service, opened.id, terms, caller);
  // The conversation that drove it until now must not be held for it.
  new Drivers(service.project).release(handed.id);

  const isOpen = !handed.snapshot.state.outcome;
  if (isOpen && detach) {
    const advice = `It is left to a worker. If none serves ${handed.row.workspace}, run there: stepchart worker`;
    return call.print(viewOf(service, { ...handed, notice: `${opened.notice ?? ''} ${advice}`.trim() }), formatView);
  }
  const run = isOpen ? await inForeground(call, handed, opened.notice, signal) : handed;
  const view = viewOf(service, { ...run, notice: undefined });
  if (view.state !== 'completed') process.exitCode = 1;
  call.print(view, formatView);
}

async function inForeground(call: Invocation, run: Run, notice: string | undefined, signal: AbortSignal): Promise<Run> {
  const { service, caller } = call;
  const agents = new AgentRunner(service);
  const screen = new Screen();
  const prompt = process.stdin.isTTY && process.stderr.isTTY ? new ApprovalPrompt(service, screen, caller) : undefined;
  const narrator = new Narrator(service, agents, screen, { asksApprovals: prompt !== undefined });
  if (notice) screen.say(notice);
  try {
    await narrator.follow(run);
    return await seeThrough(service, agents, run.id, {
      signal,
      caller,
      async onLook(current) {
        await narrator.follow(current);
        prompt?.follow(current);
      },
    });
  } finally {
    prompt?.close();
    screen.close();
  }
}
