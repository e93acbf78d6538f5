import type { Command } from 'commander';
import type { Invoke } from '../Invocation.js';
import { examples } from './examples.js';

export function addTypesCommand(cli: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/types.js')> => import('../actions/types.js');

  const types = cli
    .command('types')
    .description('define the kinds of file that programs, skills and agents hand to each other')
    .addHelpText('after', examples('stepchart types add release-notes.md', 'stepchart types graph'));

  types
    .command('list', { isDefault: true })
    .description("the project's artifact types")
    .option('--markdown', 'as a Markdown catalogue')
    .addHelpText('after', examples('stepchart types list', 'stepchart types list --markdown'))
    .action((options) => invoke(async (call) => (await actions()).listTypes(call, options)));

  types
    .command('add')
    .description('define a type, and write its schema')
    .argument('<file>', 'a description in Markdown, JSON or YAML')
    .option('--force', 'replace a type of that name')
    .addHelpText('after', examples('stepchart types add release-notes.md'))
    .action((file, options) => invoke(async (call) => (await actions()).addType(call, file, options)));

  types
    .command('import')
    .description("define the types of Betty's registry")
    .argument('<file>', 'its artifact_types.json')
    .option('--force', 'replace the types that are here and differ')
    .addHelpText('after', examples('stepchart types import ../betty/registry/artifact_types.json'))
    .action((file, options) => invoke(async (call) => (await actions()).importTypes(call, file, options)));

  types
    .command('check')
    .description("each type's details, or suggestions for an unknown name")
    .argument('<names...>', 'names of types')
    .addHelpText('after', examples('stepchart types check release-notes test-plan'))
    .action((names) => invoke(async (call) => (await actions()).checkTypes(call, names)));

  types
    .command('validate')
    .description('check a file against its type')
    .argument('<file>', 'the artifact')
    .option('--type <name>', 'its type (default: the one whose file pattern fits)')
    .addHelpText(
      'after',
      examples('stepchart types validate v2.notes.json', 'stepchart types validate out.yaml --type release-notes'),
    )
    .action((file, options) => invoke(async (call) => (await actions()).validateArtifact(call, file, options)));

  types
    .command('graph')
    .description('which programs, skills and agents can feed which, and the gaps')
    .argument('[folders...]', 'more folders with skills/ or agents/ in them')
    .option('--strict', 'exit 1 on a gap or a problem')
    .addHelpText('after', examples('stepchart types graph', 'stepchart types graph ../betty --json'))
    .action((folders, options) => invoke(async (call) => (await actions()).showGraph(call, folders, options)));
}
