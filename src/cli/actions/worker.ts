import { AgentRunner } from '../../runner/AgentRunner.js';
import { serveAsWorker } from '../../runs/waiting/watch.js';
import type { Invocation } from '../Invocation.js';
import { Narrator } from '../progress/Narrator.js';
import { Screen } from '../progress/Screen.js';
import { stopSignal } from '../stopSignal.js';

export async function work(call: Invocation, parallel: number): Promise<void> {
  const { service } = call;
  const signal = stopSignal();
  const agents = new AgentRunner(service, parallel);
  // A store that cannot be opened ends the worker now; one that fails later is waited for.
  await agents.listUnclaimed();
  const screen = new Screen();
  const narrator = new Narrator(service, agents, screen, { namesRuns: true });
  service.ledger.on('commit', (run) => void narrator.follow(run));
  screen.say(`Serving the unattended runs, timers and effects of ${service.project.folder}. Ctrl-C stops.`);
  await serveAsWorker(service, signal, [service.effects, agents]);
  await agents.stop();
  await narrator.idle();
  screen.close();
  call.print({ ok: true, state: 'stopped' }, () => 'The worker has stopped. The next one goes on with its runs.');
}
