import type { ApprovalInput, InstructionInput } from 'stepchart';
import { bullets, oneLine, paragraphs } from '../../shared/text.js';
import { type Brief, briefText } from '../Brief.js';
import { type Design, designText } from './Design.js';

export const FILL = 'fill the gaps';

export interface Task {
  readonly brief: Brief;
  /** The last one, if there is one. */
  readonly design: Design;
  /** Why it is to be changed, the latest last. */
  readonly feedback: readonly string[];
}

const kinds = `Choose by complexity and reuse, and make as few components as will do:
- program: a Stepchart statechart. For work with an order that must hold, a loop, a check that Stepchart runs itself, a person's approval, or a long life. A Python program is ported to one.
- skill: know-how or a script that Claude picks up when it fits. For what is reused, or needs judgement or many steps. A script comes with tests.
- command: a slash command, which is one short prompt that the user starts. For up to about nine plain steps. If the work is longer or reused, put it in a skill, which can be started by its name too.
- agent: a subagent, with its own context and tools. For open-ended work that is handed off.
- type: an artifact type, the schema of a kind of file that one component hands to another. Only if the project uses types, or the user asks.
In a Betty description, "# Type:" fixes the kind. Otherwise artifact headings mean a skill, "Execution Type" or "Parameters" a command, and "Skills" an agent. Each artifact that it produces or consumes is a type: add those that do not exist.`;

export function designPrompt({ brief, design, feedback }: Task): InstructionInput {
  const { name, kind } = brief.params;
  const text = paragraphs(
    '# Design it',
    'Decide what to make. A person approves the design, and a later step writes the files: write none now.',
    briefText(brief),
    name && `The main component is named ${name}.`,
    kind && `The main component's kind is ${kind}.`,
    kinds,
    "A program's steps are its states. Each is the agent's work, a command that Stepchart runs, a person's approval, or another program. Say which steps must have passed before which, and what bounds each loop.",
    'Call what exists, and list only what you make or change. An existing name means a change to that thing.',
    brief.survey.existing,
    design.components.length > 0 && `## The last design\n${designText(design)}`,
    bullets('## What must change', feedback),
  );
  return { text };
}

export function approvalPrompt({ brief, design }: Task): ApprovalInput {
  const { scope } = brief.request;
  const isCopy = design.components.some(({ from }) => from && from !== scope);
  const text = paragraphs(
    `Is this the right design? It is for ${scope === 'user' ? 'all your projects' : 'this project'}.`,
    designText(design),
    isCopy && `What exists elsewhere stays as it is: the ${scope} scope gets a copy of that name.`,
    bullets(`Nothing produces these artifact types. Choose "${FILL}" to add what does:`, design.gaps.map(oneLine)),
    'You will see the files before anything is installed. Reject with a note to have the design changed, or without one to stop.',
  );
  return design.gaps.length > 0 ? { text, choices: ['approve', FILL] } : { text };
}
