import { Checker, type Problem } from '../../../analysis/Checker.js';
import type { Reading } from '../../../programs/BuildCache.js';
import { currentSettings } from '../../../project/readSettings.js';
import type { PlacedProblem, ProgramPage } from '../../api.js';
import type { Inspector } from '../../Inspector.js';
import { type Actor, childrenOf, drawnFor, rootActor } from '../chart/Actor.js';
import { programLineOf } from './listPrograms.js';
import { readingOf } from './readings.js';

export async function programPageOf(inspector: Inspector, name: string): Promise<ProgramPage> {
  const reading = await readingOf(inspector, name);
  const problems = await problemsOf(inspector, name, reading);
  const { program } = reading;
  const masker = inspector.maskerOfProject();
  // First, so that the masker knows the secrets among the defaults by the time that it masks the rest.
  const params = masker.value(program?.paramsSchema ?? {});
  return {
    ...programLineOf(inspector, name, reading, masker),
    params,
    problems: problems.map((problem) => ({
      ...problem,
      file: problem.file && inspector.shown(problem.file),
      message: inspector.shown(masker.text(problem.message)),
      place: program && problem.state ? placeOf(rootActor(program), problem.state) : undefined,
    })),
  };
}

async function problemsOf(
  { service }: Inspector,
  name: string,
  { file, problem }: Reading,
): Promise<readonly Problem[]> {
  const { catalog, project } = service;
  const checker = new Checker(catalog, currentSettings(project, 'InvalidArgument'), project.folder);
  const { problems } = await checker.check(file);
  if (!problem || problems.some(({ code }) => code === 'LoadFailed')) return problems;
  return [{ severity: 'error', code: 'LoadFailed', program: name, ...problem }];
}

/** A slash in a finding's state leads into a child machine, unless it is part of a state's name. */
function placeOf(actor: Actor, state: string, keys: readonly string[] = []): PlacedProblem['place'] {
  const child = childrenOf(actor).find(({ key }) => state.startsWith(`${key}/`));
  if (!child) return { in: keys, state };
  return placeOf(drawnFor(child), state.slice(child.key.length + 1), [...keys, child.key]);
}
