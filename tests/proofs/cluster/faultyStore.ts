import { StoreFailure } from '../../../persistence/Store.js';

export const INJECTED = 'The disk failed on purpose.';

const never = () => new Promise(() => {});

export function isWrite(method, args) {
  if (method === 'holdEffect') return args[1] !== undefined;
  return ['commit', 'deleteRun', 'claimEffect', 'releaseEffect'].includes(method);
}

/**
 * The store as one server sees it. `planFor(method, args)` may give each call a `wait` before it takes effect, a `lag`
 * before it answers, and a `fault` ('failure' or 'crash') that strikes `when` ('before' or 'after') it takes effect.
 */
export function faultyStore(server, { site, scheduler, witness, planFor }) {
  async function call(method, args) {
    // A service that loops without a pause would otherwise keep a failure from being reported.
    if (!server.isAlive || scheduler.isOver) return never();
    const { wait = 0, lag = 0, fault, when } = planFor(method, args) ?? {};
    const strike = () => {
      scheduler.note(server.name, fault, when, method);
      if (fault === 'failure') throw new StoreFailure(INJECTED);
      server.crash();
    };

    if (wait > 0) await scheduler.sleep(wait);
    if (server.isAlive && when === 'before') strike();
    if (!server.isAlive) return never();
    const answer = site.store[method](...args);
    const result = await (site.takesRealTime ? scheduler.holdFor(answer) : answer);
    if (method === 'commit') witness.sawCommit(server.name, args[0], result);
    if (method === 'claimEffect' && result) witness.sawClaim(server.name, args[0], result);
    if (lag > 0) await scheduler.sleep(lag);
    if (server.isAlive && when === 'after') strike();
    if (!server.isAlive) return never();
    // SQL gives these in the order of their ids, which are random. PostgreSQL also has no order for equal due times.
    const isUnordered = method === 'listUnclaimed' || (method === 'listDue' && site.takesRealTime);
    return isUnordered ? witness.ids.filter((id) => result.includes(id)) : result;
  }

  // All servers share one connection, so none may close it.
  return new Proxy({}, { get: (_, method) => (method === 'close' ? async () => {} : (...args) => call(method, args)) });
}
