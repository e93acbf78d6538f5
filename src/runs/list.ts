import { StepchartError } from '../values/StepchartError.js';
import { quote } from '../values/text.js';
import { currentProjectKey } from './currentProjectKey.js';
import type { Service } from './Service.js';
import { workspaceAt } from './workspace.js';

export interface ListOptions {
  readonly filter?: 'active' | 'terminal' | 'all';
  /** Closed runs, in place of the unclosed ones. */
  readonly closed?: boolean;
  readonly allProjects?: boolean;
  readonly limit?: number;
  readonly cursor?: string;
}

export interface RunList {
  readonly instances: readonly {
    readonly instance_id: string;
    readonly program: string;
    readonly state: string;
    readonly step_no: number;
    readonly started_at: string;
    readonly yielded_at: string;
    /** Only in a list of all projects. */
    readonly workspace?: string;
    readonly host?: string;
  }[];
  /** Set when there are older runs. */
  readonly next_cursor?: string;
}

/** One page of this project's runs, newest first. */
export async function list(
  service: Service,
  { filter = 'all', closed = false, allProjects, limit = 50, cursor }: ListOptions = {},
): Promise<RunList> {
  if (cursor !== undefined && !/^\d{1,15}$/.test(cursor)) {
    throw new StepchartError(
      'InvalidArgument',
      `${quote(cursor)} is no cursor. Pass the next_cursor of the page before.`,
    );
  }
  const { runs, next } = await service.store.listRuns({
    project: allProjects ? undefined : currentProjectKey(service),
    ended: filter === 'all' ? undefined : filter === 'terminal',
    closed,
    before: cursor === undefined ? undefined : Number(cursor),
    limit,
  });
  const instances = runs.map(({ id, program, status, stepNo, startedAt, yieldedAt, workspace }) => ({
    instance_id: id,
    program,
    state: status,
    step_no: stepNo,
    started_at: startedAt,
    yielded_at: yieldedAt,
    ...(allProjects && workspaceAt(workspace)),
  }));
  return { instances, next_cursor: next?.toString() };
}
