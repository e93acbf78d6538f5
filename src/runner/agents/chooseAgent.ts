import { canRun } from '../../project/canRun.js';
import type { Settings } from '../../steps/Host.js';
import { getOwn } from '../../values/json.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import type { Agent } from './Agent.js';
import { claude } from './claude.js';
import { codex } from './codex.js';
import { commandAgent } from './commandAgent.js';
import { gemini } from './gemini.js';

const clients = { claude, codex, gemini };

/** A command in the settings hides the built-in client of the same name. */
export function agentNamed(name: string, { agents, agentArgs }: Settings): Agent | undefined {
  const argv = getOwn(agents, name);
  return argv ? commandAgent(name, argv) : getOwn(clients, name)?.(getOwn(agentArgs, name) ?? []);
}

/** The agent of a run: the one that is wanted, the settings' default, their only one, or the first client installed. */
export function chooseAgent(wanted: string | undefined, settings: Settings): Agent {
  const own = Object.keys(settings.agents);
  const isOnPath = (command: string): boolean => canRun(command, process.cwd());
  const name = wanted ?? settings.defaultAgent ?? (own.length === 1 ? own[0] : Object.keys(clients).find(isOnPath));
  const agent = name === undefined ? undefined : agentNamed(name, settings);
  if (agent) return agent;
  const cause =
    name === undefined ? 'No agent is named, and no client is on the PATH.' : `There is no agent ${quote(name)}.`;
  const names = [...new Set([...Object.keys(clients), ...own])].join(', ');
  throw new StepchartError(
    'InvalidArgument',
    `${cause} Give --agent one of ${names}; or add a command to the settings: { "agents": { "mine": ["./my-agent"] } }`,
  );
}
