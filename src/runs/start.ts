import { emptyState } from '../engine/RunState.js';
import { checkNamedChecks, checkParams, noticeOfUnknownParams } from '../programs/checkStart.js';
import type { Program } from '../programs/Program.js';
import { isBundled } from '../project/installation.js';
import { currentSettings, projectKey } from '../project/readSettings.js';
import { deepFreeze } from '../values/json.js';
import { applyCommand } from './applyCommand.js';
import type { Caller, Run, Snapshot } from './Run.js';
import type { Service } from './Service.js';
import { ownWorkspace } from './workspace.js';

/** Starts a run in this process's project, pinned to the program and the settings as they are now. */
export async function start(service: Service, found: Program, given: unknown, caller: Caller): Promise<Run> {
  const { project, clock } = service;
  const params = checkParams(found, given);
  const settings = currentSettings(project, 'StartFailed', found.bundle.sandbox !== undefined);
  // The sandbox may have been turned on since the program was found. In a run that has it, what is not marked is trusted.
  const isStray = settings.sandbox && !found.bundle.sandbox && !isBundled(found.file);
  const program = isStray ? await service.catalog.confining('all').open(found.file) : found;
  checkNamedChecks(program, settings, project);
  const snapshot: Snapshot = deepFreeze({
    program: pinOf(program),
    settings,
    project: projectKey(project, settings),
    ...ownWorkspace(project),
    closed: false,
    startedAt: clock.now(),
    changedAt: clock.now(),
    state: emptyState,
  });
  const change = await applyCommand(service, snapshot, { type: 'start', params }, caller, [program.bundle]);
  const event = { ...change.event, program: program.name, bundle: program.bundle.hash, settings };
  return { ...(await service.ledger.create({ ...change, event })), notice: noticeOfUnknownParams(program, params) };
}

export function pinOf({ name, file, bundle }: Program): Snapshot['program'] {
  return { name, file, bundle: bundle.hash };
}
