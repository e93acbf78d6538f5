import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A line to the test's database, on loopback, that fails on cue. `url` reaches the database through it. */
export async function createProxy(databaseUrl) {
  const target = new URL(databaseUrl);
  const lines = new Set();
  let cue = null;
  let heard = '';

  const server = createServer((client) => {
    const database = connect(Number(target.port), target.hostname);
    const line = { client, database, state: 'open' };
    lines.add(line);
    for (const socket of [client, database]) socket.setNoDelay().on('error', () => {});
    client.on('close', () => line.state !== 'abandoned' && database.destroy());
    database.on('close', () => client.destroy());
    client.on('data', (bytes) => {
      heard += bytes.toString('latin1');
      if (line.state === 'silent') return;
      database.write(bytes);
      if (!cue || !bytes.includes(cue.text)) return;
      [line.state, cue] = [cue.state, cue.always ? cue : null];
      if (line.state === 'abandoned') client.destroy();
    });
    database.on('data', (bytes) => {
      if (line.state === 'open') client.write(bytes);
      // "Ready for query" follows the commit.
      else if (line.state === 'doomed' && bytes.includes('Z\0\0\0\x05I')) client.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cutAll = () => {
    for (const { client, database } of lines) for (const socket of [client, database]) socket.destroy();
    lines.clear();
  };
  onTestFinished(() => {
    server.close();
    cutAll();
  });

  return {
    url: Object.assign(new URL(databaseUrl), { port: server.address().port }).href,
    /** The next statement with this text in it is carried out, and its connection is cut in place of the answer. */
    loseAnswerTo(text, { always = false } = {}) {
      cue = { text, state: 'doomed', always };
    },
    /** Its sender is cut off at once, while the database, which knows nothing of that, goes on with it. */
    abandon(text) {
      cue = { text, state: 'abandoned' };
    },
    hasStruck: () => cue === null,
    /** The connections that stand now stay open, and carry nothing more. */
    silence() {
      for (const line of lines) line.state = 'silent';
    },
    cutAll,
    refuse() {
      server.close();
      cutAll();
    },
    /** How often clients have sent this text. */
    count: (text) => heard.split(text).length - 1,
  };
}
