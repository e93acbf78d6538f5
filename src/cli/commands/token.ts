import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Invoke } from '../Invocation.js';
import { examples } from './examples.js';

export function addTokenCommand(cli: Command, invoke: Invoke): void {
  const actions = (): Promise<typeof import('../actions/token.js')> => import('../actions/token.js');
  const token = cli
    .command('token')
    .description('manage the named tokens of serve --http')
    .addHelpText(
      'after',
      examples('stepchart token add ci-agent --right drive', 'stepchart token list', 'stepchart token remove ci-agent'),
    );

  token
    .command('add')
    .description('make a token for this project, and print it once; one that approves needs a terminal')
    .argument('<name>', 'who holds it, as the journal will say', parseName)
    .addOption(new Option('--right <right>', 'what it may do').choices(['drive', 'approve', 'read']).default('drive'))
    .addHelpText(
      'after',
      examples(
        'stepchart token add ada --right approve',
        'stepchart token add wall --right read --project ~/code/shop',
      ),
    )
    .action((name, { right }) => invoke(async (call) => (await actions()).addToken(call, name, right)));

  token
    .command('list')
    .description('list the tokens of every project')
    .addHelpText('after', examples('stepchart token list --json'))
    .action(() => invoke(async (call) => (await actions()).listTokens(call)));

  token
    .command('remove')
    .description('withdraw a token, at once on every server')
    .argument('<name>', 'as in the list')
    .addHelpText('after', examples('stepchart token remove ada'))
    .action((name) => invoke(async (call) => (await actions()).removeToken(call, name)));
}

function parseName(text: string): string {
  if (/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.@+-]{0,63}$/u.test(text)) return text;
  throw new InvalidArgumentError('It must be a letter or digit, then up to 63 more of those or of _ . @ + -');
}
