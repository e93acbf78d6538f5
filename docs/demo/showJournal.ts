import { color, confirm, heading, indent, say } from './narrate.js';
import type { Stage } from './Stage.js';

export function showJournal(stage: Stage, runId: string): void {
  function showCommand(command: string): string {
    const args = [command, runId.slice(0, 8)];
    const output = stage.cli(...args);
    say(indent(`${color.cyan(`$ stepchart ${args.join(' ')}`)}\n${output}`));
    return output;
  }

  heading('3. The journal has it all');
  const history = showCommand('history');
  const story = /exited with code 1.*exited with code 0.*elicitation.*approved/s;
  confirm(story.test(history), 'the journal holds both test runs and the approval', history);
  const verification = showCommand('verify');
  confirm(verification.startsWith('Verified'), 'the journal is intact', verification);
}
