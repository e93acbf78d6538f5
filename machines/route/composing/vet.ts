import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { effect, type Host } from 'stepchart';
import { listSkills, nearestNames, type Skill } from 'stepchart/kit';
import { isReservedName } from '../../shared/programFiles.js';
import { slugOf } from '../../shared/text.js';
import { type Composition, composition, type Step } from './Composition.js';
import { fileOf } from './fileOf.js';

// The examples show exploring the way to a review that follows work.
const sample = ['work', 'review'].map((role) => ({ title: role, role, task: 'Do it.', done_when: 'It is done.' }));
const schema = {
  ...composition,
  properties: { ...composition.properties, steps: { ...composition.properties.steps, examples: [sample] } },
  examples: [
    { intent: 'deploy', scope: 'service', urgency: 'normal', name: 'ship', description: 'Ship it.', steps: sample },
  ],
};

/** Refuses a composition with all that is wrong in it, or gives it as it will be shown, run and saved. */
export const vet = effect({
  schema,
  async run(given: Composition | undefined, host): Promise<Composition> {
    if (!given) throw new Error('There is no composition.');
    const { intent, scope, urgency, description } = given;
    const skills = await listSkills(host);
    const steps = given.steps.map((step) => tidied(step, skills, host));
    const problems = steps.some(({ skill }) => skill) ? problemsOfChain(steps, skills) : problemsOfStages(steps);
    if (problems.length > 0) throw new Error(problems.join(' '));
    const name = await freeName(fileNameOf(given.name), skills, host);
    return { intent: line(intent), scope, urgency, name, description: line(description), steps };
  },
});

function tidied({ title, role, task, done_when, skill: written }: Step, skills: Skill[], { workspace }: Host): Step {
  const skill = written && line(written).replace(/^\//, '');
  const file = skills.find(({ name }) => name === skill)?.file;
  const source = file && portable(file, workspace);
  return { title: line(title), role, task: line(task), done_when: line(done_when), ...(skill && { skill, source }) };
}

function problemsOfStages(steps: readonly Step[]): string[] {
  return [
    (steps.length < 2 || steps.length > 7) && `Compose two to seven stages, not ${steps.length}.`,
    steps[0]?.role !== 'analysis' && 'The first stage must have the role analysis.',
    steps.at(-1)?.role !== 'review' && 'The last stage must have the role review.',
  ].filter((problem) => problem !== false);
}

function problemsOfChain(steps: readonly Step[], skills: readonly Skill[]): string[] {
  const names = skills.map(({ name }) => name);
  return steps.flatMap(({ title, skill, source }) => {
    if (source) return [];
    if (!skill) return `The step "${title}" names no skill. In a chain every step does; in stages none does.`;
    const wayOut =
      names.length > 0 ? `The nearest names: ${nearestNames(skill, names).join(', ')}.` : 'None is, so compose stages.';
    return `The skill "${skill}" is not installed. ${wayOut}`;
  });
}

/** Clients want a skill's name in ASCII, and no name may leave its folder. */
function fileNameOf(name: string): string {
  return slugOf(name).slice(0, 50) || 'workflow';
}

/** Saving must neither overwrite a file nor hide a program or a skill. */
async function freeName(wanted: string, skills: readonly Skill[], host: Host): Promise<string> {
  const { programs, problems } = await host.listPrograms();
  const isTaken = (name: string): boolean =>
    [...programs, ...skills].some((other) => other.name === name) ||
    problems.some(({ file }) => file.includes(`${sep}${name}.`)) ||
    isReservedName(name) ||
    Object.values(fileOf).some((file) => existsSync(join(host.workspace, file(name))));
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = `${wanted}-${count}`;
  return name;
}

/** Like `oneLine`, but it keeps the joiners that some scripts need, since this text is saved and run. */
function line(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\u200B\u202A-\u202E\u2060-\u2069\u{E0000}-\u{E007F}]/gu, '')
    .trim();
}

/** A saved file is committed, and so must not name this user's folders. */
function portable(file: string, workspace: string): string {
  const below = (folder: string): string => relative(folder, file).replaceAll(sep, '/');
  if (file.startsWith(workspace + sep)) return below(workspace);
  return file.startsWith(homedir() + sep) ? `~/${below(homedir())}` : file;
}
