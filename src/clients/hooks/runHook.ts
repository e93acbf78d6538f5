// The entry of dist/hook.cjs. Nothing that it imports may load commander, XState, ajv or the MCP SDK.
import type { Readable } from 'node:stream';
import { isFolder } from '../../project/isFolder.js';
import { findProject, type Surroundings } from '../../project/Project.js';
import { messageOf } from '../../values/text.js';
import { currentConversation, isUnattended } from './Drivers.js';
import { readInput } from './readInput.js';
import { sessionStart } from './sessionStart.js';
import { stop } from './stop.js';

/** Answers one of Claude Code's hooks. Saying nothing lets the agent go, and so it does whenever anything is amiss. */
export async function runHook(
  event: 'stop' | 'session-start',
  { project, env = process.env, stdin = process.stdin }: Surroundings & { stdin?: Readable } = {},
): Promise<object | undefined> {
  try {
    const input = await readInput(stdin);
    if (!input || isUnattended(env)) return undefined;
    const conversation = typeof input.session_id === 'string' ? input.session_id : currentConversation(env);
    // The agent may have gone into another folder, but the server stays where it was started.
    const cwd = [env.CLAUDE_PROJECT_DIR, input.cwd].filter((path) => typeof path === 'string').find(isFolder);
    const found = findProject({ project, env, cwd });
    if (event === 'stop') return await stop(found, conversation);
    return input.source === 'startup' || input.source === 'clear' ? undefined : await sessionStart(found, conversation);
  } catch (error) {
    console.error(`stepchart: the ${event} hook did nothing: ${messageOf(error)}`);
    return undefined;
  }
}
