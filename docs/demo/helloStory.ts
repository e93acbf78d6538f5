import { isDeepStrictEqual } from 'node:util';
import { answer, pickUp, start } from './agent.js';
import { aside, confirm, heading } from './narrate.js';
import type { Stage } from './Stage.js';

export async function helloStory(stage: Stage): Promise<void> {
  heading('1. A run outlives its server');
  const [ada, alan] = [
    { name: 'Ada', message: 'Hi, Ada!' },
    { name: 'Alan', message: 'Hi, Alan!' },
  ];

  const first = await stage.serve();
  const started = await start(first, 'hello', { names: [ada.name, alan.name] });
  const refused = await answer(first, started, { greeting: ada.message });
  confirm('validation_error' in refused.last_yield, 'a result with the wrong key is refused', refused);
  const halfway = await answer(first, refused, { message: ada.message });

  await first.kill();
  aside('The server is killed with SIGKILL. A new one starts, and the agent remembers nothing.');
  const second = await stage.serve();
  const found = await pickUp(second);
  confirm(isDeepStrictEqual(found, halfway), 'the run is just where it was', found);

  const { last_yield: end } = await answer(second, found, { message: alan.message });
  const summary = { greeted_count: 2, greetings: [ada, alan] };
  confirm(end.kind === 'done' && isDeepStrictEqual(end.summary, summary), 'both greetings were kept', end);
  await second.close();
}
