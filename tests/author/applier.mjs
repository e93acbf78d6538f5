// Applies a plan in a process of its own. With a fault, that comes at the nth call that changes the disk.
// The fault `copy` keeps, before every such call, a copy of the project: what a kill there would leave.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { kit, host, plan, fault, nth } = JSON.parse(process.argv[2]);
let calls = 0;
let isCopying = false;
for (const name of ['writeFileSync', 'renameSync', 'linkSync', 'rmSync', 'rmdirSync', 'chmodSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    const isWork = !isCopying && (name !== 'rmSync' || !args[0].endsWith('.tmp'));
    if (isWork && fault === 'copy') {
      isCopying = true;
      fs.cpSync(host.workspace, `${host.workspace}-${++calls}`, { recursive: true });
      isCopying = false;
    } else if (isWork && ++calls === nth) {
      if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
      throw new Error('ENOSPC: no space left on device');
    }
    return real(...args);
  };
}
syncBuiltinESMExports();
console.log(JSON.stringify(await (await import(kit)).applyPlan(host, plan)));
