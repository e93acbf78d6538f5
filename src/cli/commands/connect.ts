import { Argument, type Command } from 'commander';
import { findProject } from '../../project/Project.js';
import { examples } from '../examples.js';
import type { Invoke } from '../Invocation.js';
import { printJson } from '../output.js';

export function addConnectCommands(program: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/connect.js')> => import('../actions/connect.js');

  program
    .command('install')
    .description("register the server and the skill with an agent's client, keeping all its other settings")
    .addArgument(new Argument('<client>', 'the client').choices(['claude', 'codex', 'gemini', 'cursor']))
    .option('--global', 'for all your projects')
    .option('--dry-run', 'show what would change, and write nothing')
    .option('--remove', 'undo it')
    .addHelpText('after', examples('stepchart install codex', 'stepchart install gemini --global --dry-run'))
    .action((client, options) =>
      invoke(async (call) =>
        (await actions()).installClient(call, client, { ...options, sandbox: program.opts().sandbox }),
      ),
    );

  program
    .command('doctor')
    .description('check the install, the store, the project and the clients, and say how to fix what is wrong')
    .addHelpText('after', examples('stepchart doctor'))
    .action(async () => {
      const { project, json = false } = program.opts();
      await (await actions()).runDoctor(findProject({ project }), json);
    });

  program
    .command('hook')
    .description("answer one of Claude Code's hooks, whose JSON comes on standard input")
    .addArgument(new Argument('<event>', 'the hook').choices(['stop', 'session-start']))
    .addHelpText('after', examples(`stepchart hook session-start <<< '{"source": "compact"}'`))
    .action(async (event) => {
      const { project, json } = program.opts();
      const answer = await (await import('../../clients/hooks/runHook.js')).runHook(event, { project });
      if (answer || json) printJson(answer ?? {});
    });
}
