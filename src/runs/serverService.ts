import { SharedTimeLimit } from '../programs/SharedTimeLimit.js';
import { Service, type ServiceOptions } from './Service.js';

/** The service of an MCP server. On SQLite each commit blocks the process, so its steps never come many at once. */
export function serverService(options: ServiceOptions): Service {
  return new Service({ ...options, timeLimit: options.project.databaseUrl ? new SharedTimeLimit() : undefined });
}
