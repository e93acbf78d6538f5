// Commits for tests that write to a store directly.

export const TIME = '2030-01-01T00:00:00.000Z';

/** The commit that follows `before`, which is a commit too, or a new run's id. `row` changes the run's row. */
export function commitAfter(before, { row = {}, ...rest } = {}) {
  const previous = before.run;
  const first = {
    ...{ id: before, program: 'program', project: 'project', workspace: 'here', status: 'waiting', stepNo: 0 },
    ...{ ended: false, closed: false, awaitsPerson: false, unattended: false, dueAt: null },
    ...{ startedAt: TIME, yieldedAt: TIME, updatedAt: TIME, snapshotBytes: 0, patchBytes: 0 },
  };
  const seq = (previous?.seq ?? 0) + 1;
  const run = { ...(previous ?? first), seq, headHash: `hash-${seq}`, ...row };
  const json = { caller: '{}', event: '{}', stateBefore: '[]', stateAfter: '[]', detail: '{}', patch: '{}' };
  const entry = { runId: run.id, seq, at: TIME, type: 'event', stepNo: null, ...json, hash: run.headHash };
  return { run, previous, entry, bundles: [], effectsAdded: [], effectsRemoved: [], ...rest };
}

export async function committed(store, before, changes = {}) {
  const commit = commitAfter(before, changes);
  if (!(await store.commit(commit))) throw new Error('The commit was refused.');
  return commit;
}

export function deletionOf({ run: { id, program, project, headHash } }) {
  return { runId: id, program, project, headHash, at: TIME, caller: '{}' };
}
