import { Argument, type Command } from 'commander';
import type { Project } from '../../project/Project.js';
import type { Invoke } from '../Invocation.js';
import { printJson } from '../output.js';
import { examples } from './examples.js';

export function addConnectCommands(cli: Command, invoke: Invoke, project: () => Project): void {
  cli
    .command('install')
    .description("register the server and the skill with an agent's client, keeping all its other settings")
    .addArgument(new Argument('<client>', 'the client').choices(['claude', 'codex', 'gemini', 'cursor']))
    .option('--global', 'for all your projects')
    .option('--dry-run', 'show what would change, and write nothing')
    .option('--remove', 'undo it')
    .addHelpText('after', examples('stepchart install codex', 'stepchart install gemini --global --dry-run'))
    .action((client, options) =>
      invoke(async (call) =>
        (await import('../actions/install.js')).installClient(call, client, {
          ...options,
          sandbox: cli.opts().sandbox,
        }),
      ),
    );

  cli
    .command('doctor')
    .description('check the install, the store, the project and the clients, and say how to fix what is wrong')
    .addHelpText('after', examples('stepchart doctor'))
    .action(async () => (await import('../actions/doctor.js')).runDoctor(project(), Boolean(cli.opts().json)));

  cli
    .command('hook')
    .description("answer one of Claude Code's hooks, whose JSON comes on standard input")
    .addArgument(new Argument('<event>', 'the hook').choices(['stop', 'session-start']))
    .addHelpText('after', examples(`stepchart hook session-start <<< '{"source": "compact"}'`))
    .action(async (event) => {
      const { project: folder, json } = cli.opts();
      const answer = await (await import('../../clients/hooks/runHook.js')).runHook(event, { project: folder });
      if (answer || json) printJson(answer ?? {});
    });
}
