import { type Condition, ENDINGS, NEXT, type Route, type Template } from '../../procedure/Procedure.js';
import { DEFAULT_RETURNS, firstAsDefault, type Option, offer, returnsTo } from '../../procedure/routes.js';
import { bullets, paragraphs } from '../../procedure/template.js';
import { withArguments } from '../../procedure/withArguments.js';
import type { Source } from '../../source/Source.js';
import { captionOf } from './Place.js';
import type { Phase } from './readPhase.js';

const JUMP =
  /\b(?:(?:go|jump|skip|return|loop|proceed|continue|move)(?: (?:back|ahead|on|straight|directly|immediately))* to|back to|(?:repeat|restart|start over) (?:from|at)|repeat|redo)[\s*]+(step|phase|stage)s? (\d+(?:\.\d+)?[a-z]?)\b/gi;
const STOP =
  /\b(?:if|unless|when|otherwise)\b.*(?:[,:—–→>-]|\bthen|\band)[\s*]*(?:stop|abort|halt)\b(?= here| and| immediately| the (?:workflow|pipeline|run)|[\s*]*(?:[.,;:!—–-]|$))/i;
const NEGATED = /(\bnot|n't|\bnever)[\s*]*$/i;
const BOUND =
  /\b(?:max(?:imum)?\.?(?: of)?|up to|at most) (\d{1,3})\b|\b(\d{1,3}) (?:times|iterations|attempts|rounds|retries)\b/i;
const CONDITIONAL = /\b(if|when|only|unless|skip|optional(ly)?|condition)\b/i;
const ON_FAILURE = /^(?!.*\b(?:no|not|skip|unless|without|recommended)\b).*\b(?:fail|on error)/i;

const UNDOING = /\b(roll(ing)?[ -]?back|undo|revert|abort|cancel|escalate)\b/i;

export function boundIn(text: string): number | undefined {
  const [, before, after] = BOUND.exec(text) ?? [];
  return (before ?? after) === undefined ? undefined : Number(before ?? after);
}

function isForFailure(phase: Phase | undefined): boolean {
  return ON_FAILURE.test(phase?.condition ?? '');
}

/** Whether a phase only takes back what failed, so that a run which comes to it has not succeeded. */
export function isUndoing(phase: Phase): boolean {
  return isForFailure(phase) && UNDOING.test(phase.place.subject);
}

/** Makes a choice of each "go to step N" and "if …, stop" in the prose, and a question of each condition in a title. */
export function linkPhases(source: Source, phases: readonly Phase[]): void {
  for (const phase of phases.filter(({ condition }) => condition)) phase.step.when = questionOf(phase);

  const jumpedTo = new Set<Phase>();
  for (const [index, phase] of phases.entries()) {
    const following = phases[index + 1];
    const toFailurePhase = following && isForFailure(following) && { to: following.step.name, isForced: true };
    for (const { step, work, prose } of phase.parts) {
      const options = new Map<string, Option>();
      let onFailure: Route | undefined = toFailurePhase || undefined;
      for (const sentence of sentencesOf(prose)) {
        const meaning = withArguments(
          CONDITIONAL.test(sentence) ? sentence : `the step's condition for this holds: ${sentence}`,
        );
        if (STOP.test(sentence) && !options.has('stop')) options.set('stop', stopOption(meaning));
        for (const target of targetsIn(sentence, phases, index)) {
          const to = target.step.name;
          const times = boundIn(sentence) ?? boundIn(prose);
          const isBack = phases.indexOf(target) <= index;
          if (isBack && times === undefined)
            source.warn(step.line, `This step leads back with no bound, so a run may do so ${DEFAULT_RETURNS} times.`);
          const route = { to, isForced: true, bound: isBack ? returnsTo(to, times) : undefined };
          options.set(`to ${to}`, { ...route, label: ['stop', 'continue'].includes(to) ? `to-${to}` : to, meaning });
          if (isForFailure(target)) onFailure = route;
          if (!isBack) jumpedTo.add(target);
        }
      }
      if (isForFailure(phase) && (following || !isUndoing(phase)) && !options.has('stop')) {
        const meaning = isUndoing(phase)
          ? 'the later steps must not be done'
          : 'the failure stands, so the workflow cannot succeed';
        options.set('stop', stopOption(meaning));
      }
      const usual = { to: NEXT, label: 'continue', meaning: 'none of the others applies' };
      step.next = firstAsDefault(offer(step.name, work, [usual, ...options.values()]));
      step.onFailure = onFailure && [onFailure];
    }
  }

  for (const { step } of [...jumpedTo].filter(isForFailure)) Object.assign(step, { isAside: true, when: undefined });
}

/** Has the agent say whether a phase applies, from what its prose says of that. */
function questionOf({ place, parts }: Phase): Condition {
  const said = parts.flatMap(({ prose }) => sentencesOf(prose)).filter((sentence) => CONDITIONAL.test(sentence));
  const text = paragraphs(`This step applies to the run: ${captionOf(place)}`, bullets('It says:', said));
  return { prose: withArguments(text) };
}

function stopOption(meaning: Template): Option {
  return { to: ENDINGS.stopped, label: 'stop', meaning };
}

/** The phases that a sentence jumps to. To go on with the next one is no jump, unless that one is only for a failure. */
function targetsIn(sentence: string, phases: readonly Phase[], from: number): Phase[] {
  return [...sentence.matchAll(JUMP)].flatMap(({ 1: word = '', 2: number = '', index: at }) => {
    const target = nearest(phases, from, /step/i.test(word), number.toLowerCase());
    if (!target || NEGATED.test(sentence.slice(0, at))) return [];
    return target === phases[from + 1] && !isForFailure(target) ? [] : [target];
  });
}

function sentencesOf(prose: string): string[] {
  const blocks = prose.split(/\n\s*\n|\n(?=\s*(?:[-*+]|\d+[.)]) )/);
  let lead = '';
  return blocks.flatMap((block) => {
    const text = block.replace(/\s+/g, ' ').trim();
    const item = text.replace(/^(?:[-*+]|\d+[.)]) /, '');
    const sentences = item.split(/(?<=[.!?]) (?=[*_]*\p{Lu})/u).map((sentence) => sentence.slice(0, 500));
    // A condition that leads in a list holds for each of its items.
    if (item !== text) return sentences.map((sentence) => lead + sentence);
    lead = /^\W*(if|when|unless)\b.*:\W*$/i.test(sentences.at(-1) ?? '') ? `${sentences.at(-1)} ` : '';
    return sentences;
  });
}

/** Numbers may begin again in each part of a page. Within a phase, "step 2" is one of its own items. */
function nearest(phases: readonly Phase[], from: number, isStep: boolean, number: string): Phase | undefined {
  const distance = (phase: Phase): number => Math.abs(phases.indexOf(phase) - from);
  return phases
    .filter(({ place }) => place.number === number && (place.isStep || !isStep))
    .sort((a, b) => distance(a) - distance(b))[0];
}
