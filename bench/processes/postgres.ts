interface Postgres {
  createDatabase(): Promise<string>;
  close(): Promise<void>;
}

/** A PostgreSQL of its own on loopback, at its default durability. `use` gets a maker of databases, each as its URL. */
export async function withPostgres<T>(use: (newDatabase: () => Promise<string>) => Promise<T>): Promise<T> {
  // The cast keeps tsc from following the path: the tests have no type annotations.
  const { startPostgres } = await import('../../tests/support/postgresServer.js' as string);
  const server: Postgres = await startPostgres({ durable: true });
  try {
    return await use(() => server.createDatabase());
  } finally {
    await server.close();
  }
}
