import { Checker, type Problem } from '../../analysis/Checker.js';
import type { Reading } from '../../programs/Catalog.js';
import { stemOf } from '../../programs/fileNames.js';
import { originOf } from '../../programs/originOf.js';
import { currentSettings } from '../../project/readSettings.js';
import type { Masker } from '../../telemetry/Masker.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import type { PlacedProblem, ProgramLine, ProgramPage, Scope } from '../api.js';
import type { Inspector } from '../Inspector.js';
import { type Actor, asItsProgram, childrenOf, itemOf, rootActor } from './Actor.js';
import { scopeOf } from './scopeOf.js';

/** What each name stands for: a program, or a file that does not load. The page can name no other file. */
async function readingsByName({ service }: Inspector): Promise<Map<string, Reading>> {
  const byName = new Map<string, Reading>();
  for (const reading of await service.catalog.readAll()) {
    const name = reading.program?.name ?? stemOf(reading.file);
    if (!byName.has(name)) byName.set(name, reading);
  }
  return byName;
}

async function readingOf(inspector: Inspector, name: string): Promise<Reading> {
  const reading = (await readingsByName(inspector)).get(name);
  if (reading) return reading;
  throw new StepchartError('NotFound', `There is no program named ${quote(name)}. Choose one from the list.`);
}

function lineOf(inspector: Inspector, name: string, { file, program }: Reading, masker: Masker): ProgramLine {
  const description = masker.text(program?.description ?? '');
  const { scope } = originOf(file, inspector.service.project);
  return { name, description, scope, file: inspector.shown(file), loads: Boolean(program) };
}

export async function listPrograms(inspector: Inspector): Promise<ProgramLine[]> {
  const masker = inspector.maskerOfProject();
  return [...(await readingsByName(inspector))]
    .map(([name, reading]) => lineOf(inspector, name, reading, masker))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export async function programPageOf(inspector: Inspector, name: string): Promise<ProgramPage> {
  const { catalog, project } = inspector.service;
  const reading = await readingOf(inspector, name);
  const { checks, sandbox = { checks } } = currentSettings(project, 'InvalidArgument');
  const checker = new Checker(catalog, Object.keys(checks), project.folder, undefined, Object.keys(sandbox.checks));
  const { problems } = await checker.check(reading.file);
  const unloaded = reading.problem && {
    severity: 'error' as const,
    code: 'LoadFailed',
    program: name,
    ...reading.problem,
  };
  const found: readonly Problem[] =
    unloaded && !problems.some(({ code }) => code === 'LoadFailed') ? [unloaded] : problems;
  const { program } = reading;
  const masker = inspector.maskerOfProject();
  const params = masker.value(program?.paramsSchema ?? {});
  return {
    ...lineOf(inspector, name, reading, masker),
    params,
    problems: found.map((problem) => ({
      ...problem,
      file: problem.file && inspector.shown(problem.file),
      message: inspector.shown(masker.text(problem.message)),
      place: program && problem.state ? placeOf(rootActor(program), problem.state) : undefined,
    })),
  };
}

/** A slash in a finding's state leads into a child machine, unless it is part of a state's name. */
function placeOf(actor: Actor, state: string, keys: readonly string[] = []): PlacedProblem['place'] {
  const child = childrenOf(actor).find(({ key }) => state.startsWith(`${key}/`));
  if (!child) return { in: keys, state };
  return placeOf(itemOf(child, 'item-0') ?? child, state.slice(child.key.length + 1), [...keys, child.key]);
}

/** With no run there are no items, so a fan-out stands for what it runs for each. */
export async function programScopeOf(inspector: Inspector, name: string, keys: readonly string[]): Promise<Scope> {
  const { program } = await readingOf(inspector, name);
  if (!program)
    throw new StepchartError('StartFailed', 'Its file does not load. Mend it, and the chart is drawn again.');
  let actor = rootActor(program);
  for (const key of keys) {
    const child = childrenOf(actor).find((one) => one.key === key);
    if (!child) throw new StepchartError('NotFound', `The program has no part named ${quote(key)}.`);
    const named = child.runs === undefined ? undefined : (await readingOf(inspector, child.runs)).program;
    actor = named ? asItsProgram(child, named) : (itemOf(child, 'item-0') ?? child);
  }
  const masker = inspector.maskerOfProject();
  masker.learn(program.paramsSchema);
  const scope = scopeOf(actor, inspector.layouts, masker);
  const drawn = childrenOf(actor)
    .filter(hasChart)
    .map(({ key }) => key);
  return { ...scope, children: scope.children.filter(({ key }) => drawn.includes(key)) };
}

function hasChart(child: Actor): boolean {
  return (itemOf(child, 'item-0') ?? child).kind === 'machine' || child.runs !== undefined;
}
