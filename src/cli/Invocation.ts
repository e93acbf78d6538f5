import type { Project } from '../project/Project.js';
import { userName } from '../project/userName.js';
import type { Caller, Run } from '../runs/Run.js';
import { resolveId } from '../runs/resolveId.js';
import { Service } from '../runs/Service.js';
import { viewOf } from '../runs/view/view.js';
import { isRunning, settle } from '../runs/waiting/settle.js';
import { whereIs } from '../runs/workspace.js';
import { formatView } from './format/formatView.js';
import { needsPerson } from './needsPerson.js';
import { print, printJson } from './output.js';
import { stopSignal } from './stopSignal.js';

const OTHER_HOST_MS = 20_000;
const NOTICE_AFTER_MS = 1000;

export type Invoke = (action: (invocation: Invocation) => Promise<void>) => Promise<void>;

/** What every one-shot command has to work with. */
export class Invocation {
  readonly service: Service;
  readonly caller: Caller = { channel: 'cli', user: userName() };

  constructor(
    project: Project,
    readonly json: boolean,
  ) {
    this.service = new Service({ project });
  }

  idOf(prefix: string): Promise<string> {
    return resolveId(this.service, prefix);
  }

  print<T>(value: T, format: (value: T) => string): void {
    if (this.json) printJson(value);
    else print(format(value));
  }

  /**
   * Sees a run's effects through, since they would end with this process, and prints its view. A command that moves
   * the run also waits for effects that another process has taken, and fails if the run did.
   */
  async printRun(touched: Run, { moved = true } = {}): Promise<void> {
    const { service } = this;
    const stop = stopSignal();
    const began = performance.now();
    let owesNotice = Boolean(process.stderr.isTTY);
    // Nothing says that another host has a process at work, so it is not waited for without end.
    const isAwaited = (run: Run): boolean =>
      isRunning(service, run) &&
      (whereIs(run.snapshot, service.project) === 'here' || performance.now() - began < OTHER_HOST_MS);
    const run = await settle(service, touched, {
      isBusy: (run) => !stop.aborted && (service.effects.isAttending(run.id) || (moved && isAwaited(run))),
      onWait: () => {
        if (!owesNotice || performance.now() - began < NOTICE_AFTER_MS) return;
        owesNotice = false;
        console.error('Waiting for the effects of the run. Ctrl-C ends them; stepchart resume goes on.');
      },
    });
    const view = viewOf(service, run);
    if (stop.aborted || (moved && view.state === 'failed')) process.exitCode = 1;
    this.print(view, formatView);
  }

  /** The caller of a command that is for a person. An agent's shell has no terminal. */
  person({ id, snapshot }: Run, command: string, argument = id): Caller {
    if (process.stdin.isTTY) return this.caller;
    if (snapshot.settings.headlessApprovals) return { ...this.caller, headless: true };
    const exception = 'Only a run that began with "headlessApprovals": true in the settings needs none.';
    throw needsPerson(command, `${command} ${argument}`, exception);
  }
}
