#!/usr/bin/env node
import { createRequire } from 'node:module';

const args = process.argv.slice(2);
const [command, event] = args;

if (command === 'hook' && args.length === 2 && (event === 'stop' || event === 'session-start')) {
  try {
    const answer = await createRequire(import.meta.url)('../dist/hook.cjs').runHook(event);
    if (answer) process.stdout.write(`${JSON.stringify(answer)}\n`);
  } catch {
    // Nothing is built yet, so there is no run to keep the agent on.
  }
} else {
  const [{ hasAddon, isBuilt }, { isServingStdio }] = await Promise.all([
    import('./health.js'),
    import('./handshake.js'),
  ]);
  const start = () => import(new URL('../dist/cli.js', import.meta.url).href);
  if (isBuilt() && hasAddon()) {
    if (isServingStdio(args)) await (await import('./greet.js')).greet(args);
    await start();
  } else await (await import('./mend/launchUnready.js')).launchUnready(args, start);
}
