import type { Project } from '../../project/Project.js';
import { projectKey, readSettings } from '../../project/readSettings.js';
import type { Run } from '../../runs/Run.js';
import { Drivers } from './Drivers.js';
import { describeRuns, MOST_RUNS } from './describeRuns.js';
import { RunReader } from './RunReader.js';
import { stillOpen } from './stillOpen.js';

const ADVICE =
  'These Stepchart runs are open. Do not start them again. If you were driving one, go on with it: do its step, and ' +
  'report that with sequencer_next. Take up any other only if the user asks, with sequencer_resume.';

/** Tells a conversation of its own open runs, then of the project's others. */
export async function sessionStart(project: Project, conversation: string | undefined): Promise<object | undefined> {
  const drivers = new Drivers(project);
  const driverOf = drivers.all();
  const isOwn = (id: string): boolean => conversation !== undefined && driverOf.get(id) === conversation;
  const runs = await RunReader.use(project, async (reader) => {
    const own = (await stillOpen(driverOf.keys(), reader, drivers)).filter(({ id }) => isOwn(id));
    own.sort((a, b) => (a.updatedAt < b.updatedAt ? 1 : -1));
    const others = (await reader.openRowsOf(keyOf(project), MOST_RUNS + 1)).filter(({ id }) => !isOwn(id));
    return reader.load([...own, ...others].slice(0, MOST_RUNS + 1));
  });
  if (!runs?.length) return undefined;
  const whose = ({ id }: Run): string =>
    isOwn(id) ? ', which you are driving,' : driverOf.has(id) ? ', which another conversation drives,' : '';
  const additionalContext = `${ADVICE}\n\n${describeRuns(runs, whose)}`;
  return { hookSpecificOutput: { hookEventName: 'SessionStart', additionalContext } };
}

/** Settings that the agent has just broken must not cost it its place. */
function keyOf(project: Project): string {
  try {
    return projectKey(project, readSettings(project));
  } catch {
    return project.folder;
  }
}
