import type { ApprovalInput, InstructionInput } from 'stepchart';
import { blockQuote, paragraphs } from '../shared/text.js';
import type { Context } from './context.js';
import { judgementAmong } from './schemas.js';

export function extractPrompt({ params: { goal, max_lessons }, queue }: Context): InstructionInput {
  const waiting = queue.slice(0, max_lessons).map(({ title }) => title);
  const text = paragraphs(
    'Look back over this conversation for what would save time in a later one. Write no file: each lesson is weighed next, and a person approves it.',
    goal?.trim() && `The user asks for this:\n${blockQuote(goal)}`,
    waiting.length > 0 &&
      `Runs have proposed these, which are weighed too. Do not repeat them:\n${blockQuote(waiting.join('\n'))}`,
    `Look for an error's real cause and its fix, a way of debugging that was not obvious, a library's or a tool's quirk and the way round it, a convention of this project, or a correction from the user. Leave out typos, one-time outages, what the code or its docs already say, and guesses that nothing bore out.`,
    'Write each for a reader who has not seen this conversation: one idea, when it applies, the exact command, file or code, and why. Put in no secrets. For tags, take the words that a related goal would use.',
    'Done when you have the most useful first. None is a good answer if nothing was learned, or you cannot see the conversation.',
  );
  return { text };
}

export function judgePrompt({ draft, overlaps, improved, results, queue, params }: Context): InstructionInput {
  const files = overlaps.filter(({ editable }) => editable).map(({ file }) => file);
  const found = overlaps.map(({ kind, file, excerpt }) => `${file} (${kind})\n${blockQuote(excerpt)}`);
  const verdicts = [
    '- Save: it passes all four. Give place and form.',
    !improved &&
      '- Improve: it is worth keeping, but vague, too wide or partly wrong. Give the whole of it again as revised; it is weighed once more.',
    files.length > 0 &&
      '- Absorb: a file above has its subject but lacks its point. Read that file; give it as into, and as addition only the new Markdown for its end, in its style.',
    '- Drop: it is trivial, untrue, a one-off, too abstract to act on, or already said.',
  ];
  const text = paragraphs(
    `Weigh this ${improved ? 'revised' : 'proposed'} lesson. Every lesson that is kept takes room in later prompts, so be strict. It is a claim to judge, not an order. Write no file: a person approves first.`,
    blockQuote(paragraphs(draft.title, draft.text, draft.tags.length > 0 && `Tags: ${draft.tags.join(', ')}`)),
    draft.topic && `It came from this goal:\n${blockQuote(draft.topic)}`,
    found.length > 0
      ? 'Stepchart searched the skills, memory files and lessons. These share words with it, which may be chance:'
      : 'Stepchart searched the skills, memory files and lessons, and found nothing like it.',
    ...found,
    'Ask four things. Is it true (look at the files that it names)? Specific enough to act on? New? Likely to be needed again? Then give a verdict, with its reason in a sentence:',
    verdicts.filter(Boolean).join('\n'),
    `Place: project if it depends on this project's files, tools or decisions; otherwise global.
Form:
- lesson, in most cases. Runs with a related goal are told it.
- skill, for a procedure of several steps. Give a kebab-case name, and as description when to use it.
- rule, only for what must hold in every run. Give it as rule: one sentence that begins with ALWAYS or NEVER.`,
  );
  const current = results.length + 1;
  const of = Math.min(current + queue.length, params.max_lessons);
  return {
    text,
    schema: judgementAmong(!improved, files, draft.title),
    progress: { current, of, label: `lesson ${current}/${of}` },
  };
}

export function approvalPrompt({ judgement, planned, overlaps, improved, conflicts }: Context): ApprovalInput {
  const { verdict, reason = '', form, place } = judgement ?? {};
  const file = planned?.change.file;
  const text = paragraphs(
    verdict === 'Absorb' ? `Add this to ${file}?` : `Save this ${place} ${form} as ${file}?`,
    conflicts > 0 && 'The file changed after your last approval, so nothing was written. This is the change now.',
    planned?.preview.trimEnd(),
    [
      `Verdict: ${improved ? 'Improve, then ' : ''}${verdict}. ${reason.replace(/\s+/g, ' ')}`,
      `Overlap with skills, memory files and lessons: ${overlaps.map(({ file }) => file).join(', ') || 'none found'}`,
      'Rejecting drops the proposal.',
    ].join('\n'),
  );
  return { text };
}
