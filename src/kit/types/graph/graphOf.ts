import type { Reading } from '../../../programs/BuildCache.js';
import { BadFile } from '../../../project/readText.js';
import type { FileProblem, ProgramFinding } from '../../../steps/Host.js';
import { quote } from '../../../values/text.js';
import { declarationProblems } from '../declarationsIn.js';
import { type Component, type Declarer, declarerOf } from './Component.js';
import { type Connections, connect, idOf } from './connect.js';
import { readComponent, type Source } from './readComponents.js';

export interface TypeGraph extends Connections {
  /** Those that declare anything. */
  readonly components: readonly Component[];
  readonly problems: readonly ProgramFinding[];
}

/** Who can feed whom. The first of a kind and name wins. `known` are the names of the types. */
export function graphOf(readings: readonly Reading[], sources: readonly Source[], known: readonly string[]): TypeGraph {
  const unread: FileProblem[] = readings.flatMap(({ problem }) => problem ?? []);
  const declarers = new Map<string, Declarer>();
  const keep = (declarer: Declarer): void => {
    const id = idOf(declarer.component);
    const first = declarers.get(id);
    // A SKILL.md often stands beside the manifest that has the declarations.
    const isManifest = /\.ya?ml$/.test(declarer.component.file) && declarer.component.kind !== 'program';
    if (!first || (isManifest && !declares(first.component))) declarers.set(id, declarer);
  };
  for (const { program } of readings) if (program) keep(declarerOf(program));
  for (const source of sources) {
    try {
      keep(readComponent(source));
    } catch (error) {
      if (!(error instanceof BadFile)) throw error;
      unread.push(error.problem);
    }
  }
  const components = [...declarers.values()].map(({ component }) => component).filter(declares);
  const problems = [
    ...unread.map((problem): ProgramFinding => ({ severity: 'error', code: 'LoadFailed', ...problem })),
    ...[...declarers.values()].flatMap((declarer) => problemsOf(declarer, known)),
  ];
  return { components, ...connect(components), problems };
}

function declares({ produces, consumes }: Component): boolean {
  return produces.length + consumes.length > 0;
}

function problemsOf(
  { component: { kind, name, file }, holders }: Declarer,
  known: readonly string[],
): ProgramFinding[] {
  const found = holders.flatMap((holder) => declarationProblems(holder, `the ${kind} ${quote(name)}`, known));
  const codes = new Map(found.map(({ code, cause, fix }) => [`${cause}\n${fix}`, code]));
  return [...codes].map(([message, code]) => ({ severity: 'error', code, message, file }));
}
