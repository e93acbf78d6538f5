import type { Command, Machines } from '../../engine/Command.js';
import { Fault } from '../../engine/Fault.js';
import { migrate as migrateState } from '../../engine/migration/migrate.js';
import { pendingEffects } from '../../engine/pendingWork.js';
import { emptyState, type RunState } from '../../engine/RunState.js';
import { fail, type Stepped } from '../../engine/step.js';
import type { Bundle } from '../../programs/Bundle.js';
import { checkParams } from '../../programs/checkStart.js';
import { withTimeLimit } from '../../programs/withTimeLimit.js';
import { StepchartError } from '../../values/StepchartError.js';
import { changeOf, stepInTime, stepSandboxed } from '../applyCommand.js';
import { checkOpen } from '../checkOpen.js';
import type { Change } from '../journal/entries.js';
import { journalRows } from '../journal/readJournal.js';
import { loadCode } from '../pinned/loadCode.js';
import type { RunCode } from '../pinned/RunCode.js';
import type { Caller, Run, Snapshot } from '../Run.js';
import type { Service } from '../Service.js';
import { update } from '../update.js';
import { readEdited } from './readEdited.js';

export interface MigrateOptions {
  readonly map?: Readonly<Record<string, string>>;
  readonly dryRun?: boolean;
}

/** Moves an open or failed run to its program and settings as they are now. The caller has made sure of a person. */
export async function migrate(
  service: Service,
  id: string,
  { map = {}, dryRun }: MigrateOptions,
  caller: Caller,
): Promise<Run> {
  if (dryRun) {
    const run = await service.ledger.load(id);
    const { snapshot, warnings } = await plan(service, run, map, caller);
    const notice = ['The run can be migrated, and would then be as shown. Nothing has changed.', ...warnings].join(' ');
    return { ...run, snapshot, notice };
  }
  const { change, ...run } = await update(service, id, (current) => plan(service, current, map, caller));
  return { ...run, notice: change?.warnings.join(' ') };
}

async function plan(
  service: Service,
  run: Run,
  map: Record<string, string>,
  caller: Caller,
): Promise<Change & { warnings: readonly string[] }> {
  const { state } = run.snapshot;
  if (state.outcome && state.outcome.status !== 'failed') checkOpen(service, run);
  const { program, snapshot, nested } = await readEdited(service, run.snapshot);
  const fatal = state.outcome && (await fatalCommand(service, run));
  const bundles: Bundle[] = [program.bundle, ...[...nested.values()].map(({ bundle }) => bundle)];
  const to = await loadCode(service, { ...snapshot, state: emptyState }, bundles);
  const now = service.clock.now();

  let stepped: Stepped = { state: emptyState, transitions: [] };
  let warnings: readonly string[] = [];
  if (state.root) {
    const from = await oldMachines(service, run.snapshot, {
      ...to,
      pinned: (hash) => (nested.get(hash) ?? program).bundle.machine,
    });
    const newBundles = new Map([...nested].map(([old, { bundle }]) => [old, bundle.hash]));
    const { root } = state;
    const migrated = withTimeLimit(() => migrateState({ ...state, root }, { from, to, bundles: newBundles, map, now }));
    if (migrated.problems)
      throw refusal(
        `${migrated.problems.join(' ')} If a state or an actor was renamed, pass --map old=new.`,
        migrated.problems,
      );
    warnings = migrated.warnings;
    stepped = { state: migrated.state, transitions: [] };
  }
  const carriedOver = pendingEffects(stepped.state).map(({ node }) => node.ticket.id);
  const command = fatal?.type === 'start' ? { ...fatal, params: checkParams(program, fatal.params) } : fatal;
  const replayed = command && (await replay(to, stepped.state, command, now));
  return {
    ...changeOf(snapshot, replayed ?? stepped, now),
    event: {
      type: 'migrate',
      from: run.snapshot.program.bundle,
      bundle: program.bundle.hash,
      settings: snapshot.settings,
      map,
      replayed: replayed && command,
    },
    caller,
    bundles,
    warnings,
    // The failure cut these off. The effect whose error is set aside is meant to be tried afresh.
    interrupted: carriedOver.filter((effect) => !(fatal?.type === 'effect' && fatal.error && fatal.id === effect)),
  };
}

/** A run may have failed just because its old program no longer loads. The edited one then stands in for it. */
async function oldMachines(service: Service, snapshot: Snapshot, standIn: Machines): Promise<Machines> {
  try {
    return await loadCode(service, snapshot);
  } catch (error) {
    if (error instanceof Fault) return standIn;
    throw error;
  }
}

/** The command on which the run failed, unless that pinned a program: its step must pin the edited one instead. */
async function fatalCommand({ store }: Service, { id, row }: Run): Promise<Command | undefined> {
  let fatal: Command | undefined;
  for await (const { detail, event } of journalRows(store, id, row.seq)) {
    if (JSON.parse(detail).outcome?.status === 'failed') fatal = JSON.parse(event);
  }
  if (fatal?.type === 'program') return undefined;
  return fatal?.type === 'start' ? { type: 'start', params: fatal.params } : fatal;
}

/** Gives the mended program the reply that the old one failed on, so that no work is done twice. */
async function replay(machines: RunCode, state: RunState, command: Command, now: number): Promise<Stepped | undefined> {
  const stepped = machines.hasSandboxed
    ? await stepSandboxed(machines, state, command, now).catch((error) => {
        if (error instanceof Fault) return fail(state, error);
        throw error;
      })
    : stepInTime(machines, state, command, now);
  const { outcome } = stepped.state;
  if (outcome?.status !== 'failed') return stepped;
  // A step's error that is still not handled is set aside, and the step opens again.
  if (outcome.type === 'StepError' && command.type !== 'start') return undefined;
  throw refusal(`The edited program still fails at the same point: ${outcome.type}: ${outcome.message}`, [
    outcome.message,
  ]);
}

function refusal(message: string, problems: readonly string[]): StepchartError {
  return new StepchartError('InvalidArgument', `The run was not migrated, and nothing has changed. ${message}`, {
    problems,
  });
}
