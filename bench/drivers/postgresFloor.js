// The least that a durable step can cost on PostgreSQL: one prepared statement, which commits one row.
import pg from 'pg';
import { serveSteps } from './serveSteps.js';

const { url } = JSON.parse(process.argv[2] ?? '');

async function connect() {
  const client = new pg.Client(url);
  await client.connect();
  return client;
}

const first = await connect();
await first.query('CREATE TABLE lines (line text)');

await serveSteps({
  async begin() {
    const client = await connect();
    return (_step, result) =>
      client.query({ name: 'insert', text: 'INSERT INTO lines VALUES ($1)', values: [JSON.stringify(result)] });
  },
  async settings() {
    const show = async (/** @type {string} */ name) => (await first.query(`SHOW ${name}`)).rows[0][name];
    const [version, fsync, commit] = [
      await show('server_version'),
      await show('fsync'),
      await show('synchronous_commit'),
    ];
    return `PostgreSQL ${version} reports \`fsync=${fsync}\`, \`synchronous_commit=${commit}\``;
  },
});
