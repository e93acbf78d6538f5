import { join } from 'node:path';
import { effect, type Host, type SchemaType } from 'stepchart';
import { objectOf, string, strings, texts } from '../../shared/schemaParts.js';
import { guidePath, isEntry } from '../components/Component.js';
import { namedCommands } from '../components/chart.js';
import { hasCode } from './collect.js';
import { findings, mistake, relativeTo } from './Finding.js';
import { guideOf } from './guideOf.js';
import { type Subject, seal } from './seal.js';
import { typeFindings } from './typeFindings.js';

const schema = objectOf({ findings, guides: texts, commands: strings, sealed: string });

/** `guides` are made from the charts, `commands` are those that they name, and `sealed` is the copy that was judged. */
export type Examination = SchemaType<typeof schema>;

export const noExamination: Examination = { findings: [], guides: {}, commands: [], sealed: '' };

/** Loading a program runs its code. */
export const examineCode = effect({ schema, run: examine });

export const examineData = effect({
  schema,
  run(subject: Subject, host) {
    if (hasCode(subject.files)) throw new Error('The draft has code, which nobody has been shown.');
    return examine(subject, host);
  },
});

async function examine(subject: Subject, host: Host): Promise<Examination> {
  const sealed = seal(subject, host);
  const found: Examination = { findings: [], guides: {}, commands: [], sealed };
  for (const program of subject.components.filter(({ kind }) => kind === 'program')) {
    const entry = Object.keys(subject.files).find((path) => isEntry(program, path)) ?? program.entry;
    const file = join(sealed, entry);
    const { problems } = await host.checkProgram(file, { explore: true, folder: join(sealed, 'programs') });
    found.findings.push(...problems);
    if (problems.some(({ code }) => code === 'LoadFailed')) continue;
    const details = await host.readProgram(file);
    if (details.name !== program.name) {
      found.findings.push(mistake('WrongName', file, `Its id is "${details.name}". Make it "${program.name}".`));
    }
    found.guides[guidePath(entry)] = guideOf(details);
    found.commands.push(...namedCommands(details.chart).map((command) => `${program.name}: ${command}`));
  }
  const { components } = subject;
  const entries = Object.keys(subject.files).filter((path) => components.some((one) => isEntry(one, path)));
  const files = entries.map((path) => join(sealed, path));
  found.findings.push(...(await typeFindings({ components, files, known: found.findings }, host)));
  return { ...found, findings: relativeTo(sealed, found.findings) };
}
