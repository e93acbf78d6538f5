// Runs the built command line once for each message, as if it were a process of its own. See quickWorld.ts.
const entry = new URL('../../dist/cli.js', import.meta.url);
const printed = { stdout: '', stderr: '' };
let count = 0;

for (const name of ['stdout', 'stderr']) {
  process[name].setMaxListeners(0).write = (text, ...rest) => {
    printed[name] += text;
    rest.find((one) => typeof one === 'function')?.();
    return true;
  };
}
const exit = process.exit.bind(process);
process.exit = () => {};
process.setMaxListeners(0).on('disconnect', () => exit());

process.on('message', async ({ args, cwd, env }) => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  Object.assign(printed, { stdout: '', stderr: '' });
  Object.assign(process, { argv: [...process.argv.slice(0, 2), ...args], exitCode: 0 });
  try {
    process.chdir(cwd);
    // A new address has the entry run again, while all that it imports stays loaded.
    await import(`${entry}?${++count}`);
    process.send({ code: process.exitCode, ...printed });
  } catch (error) {
    process.send({ code: 'Crashed', stdout: '', stderr: String(error?.stack) });
  }
  process.removeAllListeners('uncaughtException').removeAllListeners('unhandledRejection');
});
