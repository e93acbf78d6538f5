import { type Command, Option } from 'commander';
import type { Invoke } from '../Invocation.js';
import { examples } from './examples.js';

export function addScaffoldCommands(cli: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/scaffold.js')> => import('../actions/scaffold.js');

  cli
    .command('init')
    .description("write the project's settings, and what an editor needs; it overwrites nothing")
    .addHelpText('after', examples('stepchart init'))
    .action(() => invoke(async (call) => (await actions()).initProject(call)));

  cli
    .command('new')
    .description('write a program that works, to edit')
    .argument('<name>', 'its name')
    .addOption(new Option('--yaml', 'as a data chart, not TypeScript').conflicts('from'))
    .option('--global', 'for all your projects')
    .option('--from <program>', 'as a copy of this program, with the files that it imports')
    .addHelpText('after', examples('stepchart new release --yaml', 'stepchart new my-review --from review-rounds'))
    .action((name, options) => invoke(async (call) => (await actions()).createProgramFile(call, name, options)));
}
