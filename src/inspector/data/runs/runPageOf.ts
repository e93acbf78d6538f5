import { pendingWork, type Work } from '../../../engine/pendingWork.js';
import { entryAt } from '../../../runs/journal/readJournal.js';
import type { Run } from '../../../runs/Run.js';
import { whereaboutsOf } from '../../../runs/view/advice.js';
import { whereIs } from '../../../runs/workspace.js';
import type { Masker } from '../../../telemetry/masking/Masker.js';
import { maskOutcome } from '../../../telemetry/masking/maskEntry.js';
import { isoTime } from '../../../values/isoTime.js';
import type { RunPage } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { seqWithin } from '../RunAt.js';
import { openStepOf } from './openStepOf.js';
import { runLineOf } from './runLineOf.js';

const ENTRIES = 50;
const MOST_STEPS = 20;

export async function runPageOf(inspector: Inspector, run: Run, at?: number): Promise<RunPage> {
  const { id, row, snapshot } = run;
  const { state } = snapshot;
  const seq = seqWithin(run, at);
  // Earlier windows stand still, so that stepping through one does not move its entries.
  const upTo = seq > row.seq - ENTRIES ? row.seq : Math.ceil(seq / ENTRIES) * ENTRIES;
  const window = { after: Math.max(0, upTo - ENTRIES), upTo };
  const masker = await inspector.maskerOf(id, window);
  const first = await entryAt(inspector.service.store, id, 1);
  const isApproval = ({ node }: Work): number => Number(node.kind === 'approval');
  const work = pendingWork(state);
  const mayDecide = inspector.personAt(run) !== undefined;
  return {
    ...(await runLineOf(inspector, row)),
    workspace: inspector.remote ? undefined : row.workspace,
    head: row.seq,
    mayDecide,
    mayAct: mayDecide && !inspector.remote,
    headlessApprovals: snapshot.settings.headlessApprovals,
    forkOf: first?.type === 'fork' ? { id: String(first.event.from), seq: Number(first.event.seq) } : undefined,
    notice: noticeOn(inspector, run, masker),
    at: seq,
    steps: work
      .toSorted((a, b) => isApproval(b) - isApproval(a))
      .slice(0, MOST_STEPS)
      .map((one) => openStepOf(one, masker)),
    stepsTotal: work.length,
    timers: state.outcome ? [] : state.timers.slice(0, MOST_STEPS).map(({ due }) => isoTime(due)),
    events: Object.entries(state.outcome ? {} : state.awaited).map(([name, schema]) => ({
      name,
      schema: masker.value(schema),
    })),
    outcome: state.outcome && maskOutcome(state.outcome, masker),
    entries: await inspector.entryLines.read(id, window, masker),
  };
}

function noticeOn(inspector: Inspector, run: Run, masker: Masker): string | undefined {
  const { id, row, snapshot } = run;
  const { project } = inspector.service;
  const { problem } = inspector.maskerOfProject();
  // What is wrong with this project's own settings stands at the top of every view.
  if (masker.problem && masker.problem !== (problem && inspector.shown(problem)))
    return `All text is masked. ${masker.problem}`;
  if (row.ended) return undefined;
  if (whereIs(snapshot, project) === 'gone')
    return `Its workspace is gone, so its effects cannot run. In the new folder, run: stepchart resume ${id} --here`;
  const stopped = snapshot.unattended?.stopped;
  if (stopped) return `Its agents are stopped. ${masker.text(stopped.message)} To go on: stepchart run --resume ${id}`;
  return whereaboutsOf(inspector.service, run);
}
