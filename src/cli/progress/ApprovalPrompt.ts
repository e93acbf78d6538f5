import { createInterface, type Interface } from 'node:readline';
import { userName } from '../../project/userName.js';
import { isServed } from '../../runner/UnattendedRun.js';
import { decide } from '../../runs/answer.js';
import type { Caller, Run } from '../../runs/Run.js';
import type { Service } from '../../runs/Service.js';
import { type OpenApproval, openApprovals } from '../../runs/view/view.js';
import { plain } from '../../values/plain.js';
import { messageOf } from '../../values/text.js';
import { color } from '../output.js';
import { decisionIn } from './decisionIn.js';
import type { Screen } from './Screen.js';

/** Asks the person at the terminal for a run's approvals, one at a time, while its other steps go on. */
export class ApprovalPrompt {
  readonly #service: Service;
  readonly #screen: Screen;
  readonly #caller: Caller;
  #asking: { readonly step: number; readonly lines: Interface } | undefined;
  #isDeciding = false;
  #hasInput = true;

  constructor(service: Service, screen: Screen, caller: Caller) {
    this.#service = service;
    this.#screen = screen;
    this.#caller = caller;
  }

  /** Asks the next question, or takes back one that was answered elsewhere or withdrawn. */
  follow(run: Run): void {
    if (this.#isDeciding) return;
    const open = isServed(run) ? openApprovals(run.snapshot.state) : [];
    if (open.some(({ step_no }) => step_no === this.#asking?.step)) return;
    this.close();
    if (open[0] && this.#hasInput) this.#ask(run.id, open[0]);
  }

  close(): void {
    if (!this.#asking) return;
    const { lines } = this.#asking;
    this.#asking = undefined;
    lines.removeAllListeners().close();
    this.#screen.write('\n');
    this.#screen.release();
  }

  #ask(id: string, approval: OpenApproval): void {
    const { step_no: step, text, choices } = approval;
    const offered = choices?.map((choice, index) => `  ${index + 1}. ${plain(choice)}\n`).join('') ?? '';
    const question = `${choices ? 'A number approves that choice' : 'y approves'}, n rejects; a note may follow a colon: `;
    // The terminal keeps its own line editing, so Ctrl-C stays a signal.
    const lines = createInterface({ input: process.stdin, terminal: false });
    this.#asking = { step, lines };
    this.#screen.hold();
    this.#screen.write(`\n${color.bold(`Step ${step} needs a person`)}\n${plain(text)}\n${offered}${question}`);
    lines.on('line', async (line) => {
      const decision = decisionIn(line, choices);
      if (!decision) return this.#screen.write(question);
      this.close();
      this.#isDeciding = true;
      await decide(this.#service, id, step, { ...decision, by: userName() }, this.#caller).catch((error) =>
        this.#screen.say(messageOf(error), color.yellow),
      );
      this.#isDeciding = false;
    });
    lines.on('close', () => {
      this.#hasInput = false;
      this.close();
      this.#screen.say(`The input has ended. Answer in another terminal: stepchart approve ${id} --step ${step}`);
    });
  }
}
