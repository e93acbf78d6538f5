import { StoreFailure } from '../Store.js';

/** How long a database that was reached before is tried again. */
export const RETRY_MS = 15_000;
export const CONNECT_MS = 5000;
/** A connection that owes an answer and is silent for this long counts as lost, unless the server is at work on it. */
export const SILENCE_MS = 10_000;

/** The server is there, and asks for another try: a conflict, too many connections, or it is starting or stopping. */
const TRY_AGAIN = /^(40001|40P01|53300|57P03)$/;
/** The server ended the connection, or is a standby that a failover has left this process on. */
const CUT_OFF = /^(08...|57P0[125]|25006)$/;
const SOCKET_TROUBLE =
  /^E(CONN|PIPE|TIMEDOUT|HOST|NET|NOTFOUND|NOENT|AI_AGAIN|ADDR)|Connection terminated|timeout|not queryable/;

const AGAIN = 'then send the same call again';
const CHECK_SERVER = `Check that the server runs and that STEPCHART_DATABASE_URL names it, ${AGAIN}.`;

const remedies: readonly (readonly [RegExp, string])[] = [
  [/^28|SASL/, 'Correct the user and password in STEPCHART_DATABASE_URL.'],
  [/^3D000/, 'Create it (CREATE DATABASE), or correct its name in STEPCHART_DATABASE_URL.'],
  [/^42501/, 'Connect as the role that owns the schema stepchart. The first start needs CREATE on the database.'],
  [/^(53100|58030)/, `Its disk is full or failing. Free some space, ${AGAIN}.`],
  [/^53300/, `Raise its max_connections, or stop some clients, ${AGAIN}.`],
  [
    /^57014/,
    `It waited too long for a lock, or passed statement_timeout. End the transaction that holds it up (see pg_stat_activity), ${AGAIN}.`,
  ],
  [/^25006/, `It is read-only. Point STEPCHART_DATABASE_URL at the primary, ${AGAIN}.`],
  [/^(26000|42P05)/, 'A pooler in between loses prepared statements. Connect directly, or pool by session.'],
  [/^(42P01|3F000|42883)/, "Stepchart's schemas are incomplete. Restore both stepchart and stepchart_queue."],
  [
    /SSL|TLS|certificate/i,
    'Check sslmode and sslrootcert in STEPCHART_DATABASE_URL. Unlike in psql, prefer and require verify the certificate.',
  ],
];

function partsOf(error: unknown): { code: string; message: string } {
  const { code = '', message } = error as { code?: string; message?: string };
  // When every address of a host refuses, Node's error has a code and no message.
  return { code, message: message || code || String(error) };
}

export function asksForRetry(error: unknown): boolean {
  return TRY_AGAIN.test(partsOf(error).code);
}

export function wasCancelled(error: unknown): boolean {
  return partsOf(error).code === '57014';
}

export function isConnectionLoss(error: unknown): boolean {
  if (error instanceof StoreFailure) return false;
  const { code, message } = partsOf(error);
  return CUT_OFF.test(code) || SOCKET_TROUBLE.test(code || message);
}

/** `place` names the database without its password. The error is not kept as the cause: it may hold the client. */
export function explainFailure(place: string, error: unknown): StoreFailure {
  if (error instanceof StoreFailure) return error;
  const { code, message } = partsOf(error);
  const remedy = remedies.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1] ?? CHECK_SERVER;
  return new StoreFailure(`The PostgreSQL database ${place} could not be used: ${message.split('\n')[0]}. ${remedy}`);
}
