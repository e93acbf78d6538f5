import { lstatSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { createPatch, FILE_HEADERS_ONLY } from 'diff';
import { decodeText } from '../../project/readText.js';
import { StepchartError } from '../../values/StepchartError.js';
import { quote } from '../../values/text.js';
import { type Place, rootsOf } from '../documents/folders.js';
import { isDeviceName } from '../documents/isDeviceName.js';
import { type FileChange, sha256Of } from '../documents/writeChange.js';
import { readSkills } from '../skills/readSkills.js';
import { readKnown } from './readKnown.js';
import { readLessons } from './readLessons.js';
import { type Form, renderLesson, type Wording } from './renderLesson.js';
import { idOf } from './stage.js';
import { visible } from './text.js';

type NewLesson = Wording & { readonly form: Form; readonly place: Place; readonly name?: string };

/** A file of its own, or `text` added to the end of a file that `findOverlap` named. */
export type LessonPlan = NewLesson | { readonly into: string; readonly text: string };

export interface PlannedLesson {
  readonly change: FileChange;
  /** For the person who approves: a new file in full, or a unified diff. */
  readonly preview: string;
}

const MOST_NAME_CHARACTERS = 50;

/** Works out what would be written, and writes nothing. */
export function planLesson(workspace: string, plan: LessonPlan): PlannedLesson {
  return 'into' in plan ? planAddition(workspace, plan.into, plan.text) : planFile(workspace, plan);
}

function planFile(workspace: string, plan: NewLesson): PlannedLesson {
  const { form, place } = plan;
  const title = form === 'rule' ? plan.title.replace(/^(always|never)\b/i, (word) => word.toUpperCase()) : plan.title;
  if (!['lesson', 'skill', 'rule'].includes(form) || !['project', 'global'].includes(place)) {
    throw refusal('The form must be lesson, skill or rule, and the place project or global.');
  }
  if (form === 'rule' && !/^(ALWAYS|NEVER)\s+\S/.test(title)) {
    throw refusal(`A rule begins with ALWAYS or NEVER, and ${quote(title)} does not. Give it such a title (--title).`);
  }
  const claude = join(rootsOf(workspace)[place], '.claude');
  const pathOf = (name: string): string =>
    form === 'skill' ? join(claude, 'skills', name) : join(claude, 'sequencer', `${form}s`, `${name}.md`);
  // A name from the other place would hide that file, or be hidden by it.
  const others = form === 'skill' ? readSkills(workspace) : readLessons(workspace).lessons;
  const taken = new Set(['readme', ...others.map(({ name }) => name.toLowerCase())]);
  const stem = nameFrom(plan.name ?? '', form) || nameFrom(title, form) || `${form}-${idOf(plan)}`;
  let name = stem;
  for (let count = 2; taken.has(name) || lstatSync(pathOf(name), { throwIfNoEntry: false }); count++) {
    name = `${stem}-${count}`;
  }
  const text = renderLesson(form, name, { ...plan, title });
  return { change: { file: form === 'skill' ? join(pathOf(name), 'SKILL.md') : pathOf(name), text }, preview: text };
}

/** Only letters, digits and hyphens, so that no name leaves its folder. Clients want a skill's in ASCII. */
function nameFrom(text: string, form: Form): string {
  const letters = form === 'skill' ? /[a-z0-9]+/g : /[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu;
  const words = text.normalize('NFC').toLowerCase().match(letters) ?? [];
  const whole = [...words.join('-')];
  const name = whole.slice(0, MOST_NAME_CHARACTERS).join('');
  if (isDeviceName(name)) return `${name}-${form}`;
  return whole.length > MOST_NAME_CHARACTERS ? name.replace(/-[^-]*$/, '') : name;
}

function planAddition(workspace: string, into: string, addition: string): PlannedLesson {
  const isAllowed = readKnown(workspace).some(({ file, editable }) => file === into && editable);
  // Through a link the file that it leads to is changed, so that is the one to show.
  const file = isAllowed ? realpathSync(into) : '';
  if (!/\.md$/i.test(file)) throw refusal(`${quote(into)} is no lesson, rule, skill or memory file to add to.`);
  const bytes = readFileSync(file);
  const before = decodeText(bytes, file);
  const gap = '\n\n'.slice(/\n{0,2}$/.exec(before.slice(-2))?.[0].length);
  const text = `${gap}${visible(addition).trim()}\n`;
  return {
    change: { file, text, after: { bytes: bytes.length, sha256: sha256Of(bytes) } },
    preview: createPatch(file, before, before + text, undefined, undefined, { headerOptions: FILE_HEADERS_ONLY }),
  };
}

function refusal(message: string): StepchartError {
  return new StepchartError('InvalidArgument', message);
}
