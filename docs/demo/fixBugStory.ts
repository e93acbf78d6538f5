import { answer, pickUp, start } from './agent.js';
import { applyFix, bug, fix, writeBuggyProject } from './buggyProject.js';
import { aside, confirm, heading, say, speak } from './narrate.js';
import type { Stage } from './Stage.js';
import { showJournal } from './showJournal.js';

export async function fixBugStory(stage: Stage): Promise<void> {
  heading("2. The agent's word is not enough");
  say('The program is docs/examples/fix-bug.ts, in a project with a bug and a failing test.');
  writeBuggyProject(stage);
  const first = await stage.serve();
  const started = await start(first, 'fix-bug', { bug });

  aside('The agent changes nothing and claims success. Stepchart runs the tests itself.');
  const sentBack = await answer(first, started, { summary: 'Fixed. All tests pass.' });
  const { last_yield: again } = sentBack;
  confirm(again.kind === 'instruction' && again.text.includes('2 !== 9'), 'the failure is sent back', sentBack);

  aside('Now it does the work.');
  applyFix(stage);
  speak('agent', `edits ${fix.file}: ${fix.from} becomes ${fix.to}`);
  const waiting = await answer(first, sentBack, { summary: 'Sort as numbers.' });
  confirm(waiting.waiting_for?.[0]?.type === 'approval', 'the tests pass and a sign-off is due', waiting);

  await first.kill();
  aside('SIGKILL again. The new server asks the person, in a form that the agent cannot answer.');
  const questions: string[] = [];
  const second = await stage.serve((question) => {
    const form = { decision: 'approve', note: 'Looks right.' };
    questions.push(question);
    speak('person', `is asked "${question}" and answers ${JSON.stringify(form)}`);
    return form;
  });
  const ended = await pickUp(second);
  confirm(questions.length === 1, 'the person is asked once', questions);
  confirm(ended.instance_id === started.instance_id && ended.state === 'completed', 'the run completes', ended);
  await second.close();

  showJournal(stage, ended.instance_id);
}
