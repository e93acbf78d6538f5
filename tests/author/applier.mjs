// Applies a plan in a process of its own. With a fault, that comes at the nth call that changes the disk.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { kit, host, plan, fault, nth } = JSON.parse(process.argv[2]);
let calls = 0;
for (const name of ['writeFileSync', 'renameSync', 'linkSync', 'rmSync', 'rmdirSync', 'chmodSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    const isWork = name !== 'rmSync' || !args[0].endsWith('.tmp');
    if (isWork && ++calls === nth) {
      if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
      throw new Error('ENOSPC: no space left on device');
    }
    return real(...args);
  };
}
syncBuiltinESMExports();
console.log(JSON.stringify(await (await import(kit)).applyPlan(host, plan)));
