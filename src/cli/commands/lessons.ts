import { type Command, Option } from 'commander';
import type { Invoke } from '../Invocation.js';
import { examples } from './examples.js';

export function addLessonsCommand(cli: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/lessons.js')> => import('../actions/lessons.js');

  const lessons = cli
    .command('lessons')
    .description('list, search, promote and drop what runs have learned')
    .addHelpText(
      'after',
      examples('stepchart lessons', 'stepchart lessons search rounding', 'stepchart lessons promote 3fa9'),
    );

  lessons
    .command('list', { isDefault: true })
    .description('the proposals that wait, and the rules, lessons and learned skills')
    .addHelpText('after', examples('stepchart lessons list --json'))
    .action(() => invoke(async (call) => (await actions()).listLessons(call)));

  lessons
    .command('search')
    .description('those that have any of the words, the best first')
    .argument('<words...>', 'in any language')
    .addHelpText('after', examples('stepchart lessons search price rounding'))
    .action((words) => invoke(async (call) => (await actions()).listLessons(call, words.join(' '))));

  lessons
    .command('promote')
    .description('keep a proposal; for a person')
    .argument('<id>', "the proposal's id, or a unique prefix")
    .addOption(new Option('--as <form>', 'what it becomes').choices(['lesson', 'skill', 'rule']).default('lesson'))
    .option('--global', 'for all your projects')
    .option('--title <text>', "in place of the proposal's; a rule's begins with ALWAYS or NEVER")
    .option('--name <name>', "the file's name (default: from the title)")
    .option('--dry-run', 'only show the file, and what it overlaps')
    .addHelpText(
      'after',
      examples(
        'stepchart lessons promote 3fa9 --dry-run',
        "stepchart lessons promote 3fa9 --as rule --title 'NEVER keep money in floats'",
      ),
    )
    .action((id, options) => invoke(async (call) => (await actions()).promoteProposal(call, id, options)));

  lessons
    .command('drop')
    .description('discard a proposal; or, as a person, a rule, lesson or learned skill')
    .argument('<which>', "a proposal's id, or the name or file of what was kept")
    .addHelpText('after', examples('stepchart lessons drop 3fa9', 'stepchart lessons drop keep-money-in-cents'))
    .action((which) => invoke(async (call) => (await actions()).dropLesson(call, which)));
}
