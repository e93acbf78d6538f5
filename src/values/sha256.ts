import crypto from 'node:crypto';

export function sha256(text: string): string {
  // The first, from Node 20.12 on, makes no stream for the collector to clear away.
  return crypto.hash?.('sha256', text) ?? crypto.createHash('sha256').update(text).digest('hex');
}
