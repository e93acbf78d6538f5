import { execSync } from 'node:child_process';
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ClientSettings } from '../../src/clients/install/ClientSettings.js';
import { clients, scopeOf } from '../../src/clients/install/clients.js';
import { install } from '../../src/clients/install/install.js';
import { findProject } from '../../src/project/Project.js';
import { sha256 } from '../../src/values/sha256.js';
import { connect } from '../support/connect.js';
import { collect } from '../support/machines.js';
import { createWorld, launcher } from '../support/world.js';

function setUp(client, { global = false, env: more } = {}) {
  const world = createWorld();
  const env = { ...world.env, ...more };
  const scope = scopeOf(findProject({ env, cwd: world.folder }), { global }, env);
  const described = clients[client](scope);
  return {
    world,
    ...described,
    run: (options, name = client) => install(name, scope, options),
    written: () => new ClientSettings(described.serversFile).get([described.serversKey, 'stepchart']),
    tree: () =>
      readdirSync(world.root, { recursive: true })
        .sort()
        .map((path) => [
          path,
          statSync(join(world.root, path)).isFile() && readFileSync(join(world.root, path), 'latin1'),
        ]),
  };
}

/** Whether the text is all still there, in order. */
function isWithin(before, after) {
  let at = 0;
  return [...before.replace(/\s/g, '')].every((character) => {
    at = after.indexOf(character, at) + 1;
    return at > 0;
  });
}

describe.each(Object.keys(clients))('install %s', (client) => {
  it.each([false, true])('with global %s can be tried, run twice, and removed without a trace', (global) => {
    const { run, tree, written } = setUp(client, { global });
    const actions = (options) => new Set(run(options).files.map(({ action }) => action));
    const before = tree();

    expect(run({ dryRun: true }).files[0].diff).toContain('stepchart');
    expect(tree()).toEqual(before);
    expect(actions()).toEqual(new Set(['created']));
    expect(written().args.slice(0, 2)).toEqual([launcher, 'serve']);
    expect(actions()).toEqual(new Set(['unchanged']));
    expect(actions({ remove: true })).toEqual(new Set(['deleted']));
    expect(actions({ remove: true })).toEqual(new Set(['unchanged']));
    expect(tree()).toEqual(before);
  });
});

const json = [
  '',
  '{}',
  '// nothing yet\n',
  '{ "mcpServers": {} }\n',
  '{"theme":"dark","mcpServers":{"other":{"command":"x"}}}',
  '{\n    "theme": "dark" // the last\n}\n',
  '{\r\n\t// why\r\n\t"mcpServers": {\r\n\t\t"other": { "args": [1,2] }, /* a, b */\r\n\t\t// more\r\n\t},\r\n}\r\n',
  '{\n  "mcpServers": {\n    // none\n  }\n}',
  '{ /* none */ }',
  '\n',
  '{\n  "mcpServers": { "a": 1 },\n  "mcpServers": { "b": 1e400 }\n}\n',
];
const toml = [
  '',
  '# nothing yet',
  'model = "x" # why\n\n\n',
  'a = 1\r\n\r\n[mcp_servers.other]\r\nargs = [\r\n  "x", # why\r\n]\r\n# the end\r\n',
  'text = """\n[mcp_servers.stepchart]\n"""\n[[list]]\nwhen = 2030-01-01\n',
  'mcp_servers.other.command = "x"\n',
  'mcp_servers = { other = { command = "x" } }\n',
  'mcp_servers = {}\n',
  '[mcp_servers]\n',
  '[mcp_servers]\nother = { command = "x" }\n',
];

it.each([...json.map((text) => ['gemini', text]), ...toml.map((text) => ['codex', text])])(
  "adds to %s's %j, and gives back the same bytes",
  (client, text) => {
    const { world, run, serversFile, written, entry } = setUp(client);
    world.write(serversFile, text);

    run();
    expect(written()).toEqual(entry);
    expect(isWithin(text, world.read(serversFile))).toBe(true);
    if (text.includes('\r')) expect(world.read(serversFile)).not.toMatch(/[^\r]\n/);
    run();
    run({ remove: true });
    expect(world.read(serversFile)).toBe(text);
  },
);

it("indents as the file does, and keeps the user's later edits on removal", () => {
  const { world, run, serversFile } = setUp('cursor');
  world.write(serversFile, '{\n\t"a": 1\n}\n');
  run();
  expect(world.read(serversFile)).toContain('\t"a": 1,\n\t"mcpServers": {\n\t\t"stepchart": {\n\t\t\t"type"');

  world.write(serversFile, world.read(serversFile).replace('\t\t}\n', '\t\t},\n\t\t// mine\n\t\t"b": 2\n'));
  run({ remove: true });

  expect(world.read(serversFile)).toBe('{\n\t"a": 1,\n\t"mcpServers": {\n\t\t// mine\n\t\t"b": 2\n\t}\n}\n');
});

it.each([
  [
    'gemini',
    '{"mcpServers": {"stepchart": {\n  // mine\n  "command": "old",\n  "timeout": 5,\n  "env": {"A": "b"}\n}}}',
  ],
  [
    'codex',
    '[mcp_servers."stepchart"] # mine\ncommand = "old"\ntimeout = 5\n\n[mcp_servers.stepchart.env]\nA = "b"\n\n[z]\n',
  ],
  [
    'codex',
    '# mine\nmcp_servers.stepchart.command = "old"\nmcp_servers.stepchart.timeout = 5\nmcp_servers.stepchart.env.A = "b"\n',
  ],
  ['codex', '[mcp_servers] # mine\nstepchart = { command = "old", timeout = 5, env = { A = "b" } }\n'],
])("keeps the extras of %s's own entry %j, and restores it", (client, text) => {
  const { world, run, serversFile, written } = setUp(client);
  world.write(serversFile, text);

  run();
  expect(written()).toMatchObject({ command: process.execPath, timeout: 5, env: { A: 'b' } });
  expect(world.read(serversFile)).toContain('mine');
  run({ remove: true });
  expect(run({ remove: true }).files[0].action).toBe('kept');
  expect(world.read(serversFile)).toBe(text);
});

it.each([
  ['a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])('keeps %s, the mode and a link', (_, encode) => {
  const { world, run, serversFile, written } = setUp('claude');
  const bytes = encode('{ "é": 1 }');
  const target = world.write(join(world.home, 'dotfiles', 'mcp.json'), bytes);
  chmodSync(target, 0o640);
  symlinkSync(target, serversFile);

  run();
  expect([written().type, readFileSync(target).subarray(0, 9)]).toEqual(['stdio', bytes.subarray(0, 9)]);
  run({ remove: true });
  expect([readFileSync(target), statSync(target).mode & 0o777]).toEqual([bytes, 0o640]);
  expect(lstatSync(serversFile).isSymbolicLink()).toBe(true);
});

it.each([
  ['claude', 'hooksFile', '{\n  "a": }', /settings.local.json:2:8: This is not valid JSON/],
  ['claude', 'hooksFile', '{ "hooks": { "Stop": {} } }', /hooks.Stop must be a list/],
  ['cursor', 'serversFile', '{ "mcpServers": [] }', /mcpServers must be an object/],
  ['gemini', 'serversFile', 'null', /The file must be an object/],
  ['gemini', 'serversFile', Buffer.from('{"a": "é"}', 'latin1'), /Save the file as UTF-8/],
  ['codex', 'serversFile', 'a = 1\na = 2\n', /config.toml:2:1: This is not valid TOML/],
])("refuses %s's %s of %j, and touches nothing", (client, which, content, message) => {
  const { world, run, tree, [which]: file } = setUp(client);
  world.write(file, content);
  const before = tree();

  expect(run).toThrow(message);
  expect(tree()).toEqual(before);
});

it('leaves a skill that another client uses, or that the user edited', () => {
  const { world, run, skillsFolder } = setUp('gemini');
  const skill = join(skillsFolder, 'stepchart', 'SKILL.md');
  run();
  run({}, 'codex');

  expect(run({ remove: true }).files.at(-1)).toMatchObject({ action: 'kept', reason: 'codex still uses it' });
  expect(world.read(skill)).toBe(readFileSync('skills/stepchart/SKILL.md', 'utf8'));
  world.write(skill, 'Mine.');
  run({}, 'codex');
  run({ remove: true }, 'codex');
  expect(world.read(skill)).toBe('Mine.');
});

it("replaces or removes another version's skill, which it knows by the checksum in its last line", () => {
  const { world, run, skillsFolder } = setUp('gemini');
  const skill = join(skillsFolder, 'stepchart', 'SKILL.md');
  const sealed = (text) => `${text}<!-- stepchart checksum ${sha256(text).slice(0, 12)} -->\n`;
  const shipped = readFileSync('skills/stepchart/SKILL.md', 'utf8');
  const actionOn = (text, options) => world.write(skill, text) && run(options).files.at(-1).action;

  expect(shipped).toBe(sealed(shipped.replace(/<!-- stepchart.*\n$/, '')));
  expect(actionOn(sealed('Older.\n').replaceAll('\n', '\r\n'))).toBe('updated');
  expect(world.read(skill)).toBe(shipped);
  expect(actionOn(shipped.replaceAll('\n', '\r\n'))).toBe('unchanged');
  expect([`Mine. ${shipped}`, `${shipped}Mine.`].map((text) => actionOn(text))).toEqual(['kept', 'kept']);
  expect(actionOn(sealed('Older.\n'), { remove: true })).toBe('deleted');
});

it("registers the plugin's hooks beside the user's own, as commands that a shell runs", async () => {
  const { world, run, hooksFile } = setUp('claude');
  const text =
    '{\n  "hooks": {\n    "Stop": [{ "hooks": [{ "type": "command", "command": "mine" }] }],\n    "SessionStart": []\n  }\n}\n';
  world.write(hooksFile, text);
  run();
  const { Stop, SessionStart } = JSON.parse(world.read(hooksFile)).hooks;
  const unquoted = JSON.stringify({ SessionStart, Stop: Stop.slice(1) }).replace(/'[^']*' '[^']*'/g, 'LAUNCHER');

  expect(JSON.parse(unquoted)).toEqual(
    JSON.parse(readFileSync('hooks/hooks.json', 'utf8').replace(/node \\".*?\\"/g, 'LAUNCHER')).hooks,
  );
  await world.cli(['start', 'hello']);
  const options = { shell: true, input: '{}', cwd: world.folder, env: world.env, encoding: 'utf8' };
  expect(execSync(SessionStart[0].hooks[0].command, options)).toContain('step 1');
  run({ remove: true });
  expect(world.read(hooksFile)).toBe(text);
});

it("writes what a server needs whose client passes nothing on, and no variable's secret", async () => {
  const { world, serversFile, written } = setUp('codex');
  world.program('collect', collect);
  const env = { AGENT_SEQUENCER_STATE_DIR: 'my "state"', OTEL_EXPORTER_OTLP_HEADERS: 'key=secret' };
  expect((await world.cli(['install', 'codex'], { env })).stdout).toContain('config.toml: created');
  const { command, args, env: given, env_vars } = written();
  const elsewhere = join(world.root, 'elsewhere');
  mkdirSync(join(elsewhere, '.git'), { recursive: true });
  const server = await connect({ command, args, cwd: world.home, env: { ...world.env, ...given } });
  world.onCleanup(server.close);

  expect((await server.start('collect')).state).toBe('awaiting_result');
  expect(readdirSync(join(world.folder, 'my "state"'))).toContain('stepchart.db');
  expect(findProject({ cwd: elsewhere, env: { ...world.env, ...given } }).folder).toBe(elsewhere);
  expect([env_vars, world.read(serversFile).includes('secret')]).toEqual([['OTEL_EXPORTER_OTLP_HEADERS'], false]);
});
