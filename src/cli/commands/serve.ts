import { type Command, InvalidArgumentError } from 'commander';
import { parseHost } from '../../http/hosts.js';
import { httpLimits } from '../../http/httpLimits.js';
import type { HttpOptions, Listening } from '../../http/serveHttp.js';
import type { Project } from '../../project/Project.js';
import type { Invoke } from '../Invocation.js';
import { print, printJson, writeOut } from '../output.js';
import { parseCount, parsePort } from '../parseOptions.js';
import { stopSignal } from '../stopSignal.js';
import { examples } from './examples.js';
import { addTokenCommand } from './token.js';

export function addServeCommands(cli: Command, invoke: Invoke, project: () => Project): void {
  cli
    .command('serve')
    .description('serve MCP on standard input and output; a bare stepchart does so when its input is no terminal')
    .option('--http', 'serve MCP at /mcp, and the inspector, to callers with a token; commands run on this machine')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)', parseAddress)
    .option('--port <number>', `0 picks a free one (default: ${httpLimits.port})`, parsePort)
    .option('--allow-host <name>', 'a name that callers may use besides loopback; repeat it for others', collectHost)
    .option(
      '--rate-limit <number>',
      `requests a minute for each token (default: ${httpLimits.requestsPerMinute})`,
      parseCount,
    )
    .option(
      '--drain <seconds>',
      `how long work may go on after SIGTERM (default: ${httpLimits.drainSeconds})`,
      parseCount,
    )
    .addHelpText(
      'after',
      examples(
        'stepchart serve --project ~/code/shop',
        'stepchart serve --http --port 0',
        'stepchart serve --http --host 0.0.0.0 --allow-host runs.example.com',
      ),
    )
    .action(async ({ http, ...options }: HttpOptions & { http?: true }, command: Command) => {
      const stray = command.options.find((option) => option.attributeName() in options);
      if (stray && !http) command.error(`error: option '${stray.long}' needs --http`);
      const stop = stopSignal();
      if (!http) return (await import('../../mcp/serveStdio.js')).serveStdio(project(), writeOut, stop);
      const { serveHttp } = await import('../../http/serveHttp.js');
      await serveHttp(project(), options, stop, cli.opts().json ? printJson : printListening);
    });

  addTokenCommand(cli, invoke);
}

function printListening({ url, token }: Listening): void {
  print(token ? `${url}\nToken: ${token}` : url);
}

/** Node would take an empty one for every interface. */
function parseAddress(text: string): string {
  return hostnameIn(text, 'It must be an address or a name, without a port, such as 0.0.0.0.');
}

function collectHost(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, hostnameIn(text, 'It must be a name without a scheme, port or *, such as runs.example.com.')];
}

function hostnameIn(text: string, rule: string): string {
  const host = parseHost(text);
  if (host && !/^([^:]*|.*\]):\d+$/.test(text)) return host.hostname;
  throw new InvalidArgumentError(rule);
}
