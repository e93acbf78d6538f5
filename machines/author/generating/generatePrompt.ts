import { join } from 'node:path';
import type { InstructionInput } from 'stepchart';
import { string, texts } from '../../shared/schemaParts.js';
import { bullets, paragraphs } from '../../shared/text.js';
import { type Brief, briefText } from '../Brief.js';
import { type Files, isEntry } from '../components/Component.js';
import { type Design, declaresTypes, designText } from '../designing/Design.js';
import { componentHowTos, declarationHowTo, newTypeAdvice } from './componentHowTos.js';
import type { Candidate } from './prepare.js';
import { portingHowTo, programHowTo } from './programHowTo.js';

export const generated = {
  type: 'object',
  properties: {
    summary: { ...string, description: 'What you wrote, in a sentence.' },
    files: {
      ...texts,
      description: 'Only if you cannot write to the candidate folder: the whole text of every file, by its path in it.',
    },
  },
} as const;

interface Task {
  readonly brief: Brief;
  readonly design: Design;
  readonly candidate: Candidate;
  /** Of the last draft. */
  readonly judgement: { readonly files: Files };
  /** What was wrong with the last draft. */
  readonly feedback: string;
}

export function generatePrompt({ brief, design, candidate, judgement, feedback }: Task): InstructionInput {
  const { folder, copied } = candidate;
  const files = design.components.map((part) => {
    const entry = Object.keys({ ...judgement.files, ...copied }).find((path) => isEntry(part, path)) ?? part.entry;
    return `${join(folder, entry)}${Object.hasOwn(copied, entry) ? ' (a copy of the existing one: edit it)' : ''}`;
  });
  const kinds = [...new Set(design.components.map(({ kind }) => kind))];
  const isPort = /\.py\b|python/i.test(brief.params.goal + brief.request.requirements);
  const text = paragraphs(
    feedback ? '# Mend the draft' : '# Write the files',
    `The candidate folder is ${folder}\nWrite only there, never into the project, and run nothing that you wrote. Stepchart checks the files, and installs them once a person has approved.`,
    bullets('The files, in this order:', files),
    feedback && `## What to mend\n${feedback}`,
    feedback.includes('UnknownType') && newTypeAdvice,
    briefText(brief),
    `## The approved design\n${designText(design)}`,
    'If the design cannot work, send an error that says why, and it is made again.',
    ...kinds.map((kind) => (kind === 'program' ? programHowTo(candidate) : componentHowTos[kind])),
    design.components.some(declaresTypes) && declarationHowTo,
    isPort && kinds.includes('program') && portingHowTo,
  );
  return { text };
}
