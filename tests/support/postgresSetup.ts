import { once } from 'node:events';
import { createServer } from 'node:http';

/** vitest's global set-up. The run's one PostgreSQL starts when a test first asks for it at this address. */
export default async function setup({ provide }) {
  let starting: Promise<{ url: string; close(): Promise<void> }> | undefined;
  const desk = createServer(async (_request, response) => {
    starting ??= import('./postgresServer.js').then(({ startPostgres }) => startPostgres());
    response.end(
      JSON.stringify(await starting.then(({ url }) => ({ url })).catch(({ stack }) => ({ problem: stack }))),
    );
  });
  await once(desk.listen(0, '127.0.0.1'), 'listening');
  provide('postgresDesk', `http://127.0.0.1:${desk.address().port}`);
  return async () => {
    desk.close().closeAllConnections();
    await (await starting?.catch(() => {}))?.close();
  };
}
