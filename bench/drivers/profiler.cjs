// Loaded ahead of a process that is to be profiled. It samples from the start, or from a SIGUSR2, until the exit.
const { writeFileSync } = require('node:fs');
const { Session } = require('node:inspector');

const { BENCH_PROFILE_FILE = '', BENCH_PROFILE_FROM } = process.env;
// The processes that this one starts are not the subject.
delete process.env.NODE_OPTIONS;

function begin() {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.setSamplingInterval', { interval: 500 });
  session.post('Profiler.start');
  process.on('exit', () =>
    session.post('Profiler.stop', (_error, { profile }) => writeFileSync(BENCH_PROFILE_FILE, JSON.stringify(profile))),
  );
}

if (require('node:worker_threads').isMainThread) {
  if (BENCH_PROFILE_FROM === 'signal') process.once('SIGUSR2', begin);
  else begin();
}
