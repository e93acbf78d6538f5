import { launcher } from '../../src/project/launcher.js';
import { color, heading, say } from './narrate.js';

export function howToConnect(): void {
  const show = (text: string): void => say(`  ${color.cyan(text)}`);

  heading('Now with a real agent');
  say('In Claude Code:');
  show(`claude mcp add stepchart -- node ${shellQuoted(launcher)} serve`);
  say('In the settings of another MCP client:');
  show(JSON.stringify({ mcpServers: { stepchart: { command: 'node', args: [launcher, 'serve'] } } }));
  say('Then say to the agent:');
  show('Use Stepchart to run hello for Ada and Alan.');
  show('Use Stepchart to run review-rounds on this branch.');
}

/** Double quotes suit every shell, unless the path holds something that a POSIX shell expands within them. */
function shellQuoted(path: string): string {
  if (process.platform === 'win32' || !/["$`\\!]/.test(path)) return `"${path}"`;
  return `'${path.replaceAll("'", "'\\''")}'`;
}
