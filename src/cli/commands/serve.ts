import type { Command } from 'commander';
import type { Project } from '../../project/Project.js';
import { examples } from '../examples.js';
import { stopSignal, writeOut } from '../guardProcess.js';
import type { Invoke } from '../Invocation.js';

export function addServeCommands(program: Command, _invoke: Invoke, project: () => Project): void {
  program
    .command('serve')
    .description('serve MCP on standard input and output; a bare stepchart does so when its input is no terminal')
    .addHelpText('after', examples('stepchart serve --project ~/code/shop'))
    .action(async () => {
      const stop = stopSignal();
      await (await import('../../mcp/serveStdio.js')).serveStdio(project(), writeOut, stop);
    });
}
