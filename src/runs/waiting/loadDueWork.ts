type DueWork = typeof import('./dueWork.js');

let loading: Promise<DueWork> | undefined;

/** Timers and effects need XState and ajv. Most looks at a run find none due, and should not wait for those to load. */
export function loadDueWork(): Promise<DueWork> {
  loading ??= import('./dueWork.js');
  return loading;
}
