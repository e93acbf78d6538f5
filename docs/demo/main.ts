import { messageOf } from '../../src/values/text.js';
import { fixBugStory } from './fixBugStory.js';
import { helloStory } from './helloStory.js';
import { howToConnect } from './howToConnect.js';
import { color, heading, say } from './narrate.js';
import { Stage } from './Stage.js';

const stage = new Stage();
// Exit handlers do not run when a signal ends the process.
process.once('exit', () => stage.remove());
process.once('SIGINT', () => process.exit(130));
process.once('SIGTERM', () => process.exit(143));

try {
  heading('Stepchart demo');
  say('The agent and the person here are scripted: no model is called.');
  say('The server, its replies, the database and the test runs are real, in a temporary folder.');
  await helloStory(stage);
  await fixBugStory(stage);
  howToConnect();
} catch (error) {
  console.error(`\n${color.red('The demo did not go as told.')} ${messageOf(error)}`);
  process.exit(1);
}
