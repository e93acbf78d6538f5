import type { Names } from '../../procedure/Names.js';
import type { Instruction, Step } from '../../procedure/Procedure.js';
import { paragraphs } from '../../procedure/template.js';
import { withArguments } from '../../procedure/withArguments.js';
import { linesOf } from './outlineOf.js';
import type { Page } from './Page.js';
import type { Place } from './Place.js';
import { plainTitle } from './vocabulary.js';

/** A step of a page, with the lines outside code of each of its instructions, for the jumps that they name. */
export interface Phase {
  readonly place: Place;
  readonly step: Step;
  /** What is left to do when the tracks of `step` have ended. */
  readonly joining?: Step;
  readonly parts: readonly { readonly step: Step; readonly work: Instruction; readonly prose: string }[];
  /** For a step that is not always done. */
  readonly condition?: string;
}

const TRACK = /^(?:[-*] )?(?:parallel )?track ([a-z]|\d+)(?![\p{L}\d])\s*[:.—–-]*\s*/iu;
const AFTER_TRACKS = /^\W*(why parallel|(after|once|when) (both|all)|wait for (both|all))\b/i;
/** What follows the tracks is work of its own if it does more than wait and go on. */
const JOINING =
  /^\W*(?:after|once|when|wait for) (?:both|all)\b[^,:\n]*(?:[,:][\s*-]*(?:then )?|(?=\n)\s+\W*)(?!then\b|continue|proceed|go\b|move|do not|if\b|why\b)\p{L}/imu;
const IN_TITLE =
  /[([]([^()[\]]*\b(?:optional|only (?:on|after|for|with)|if|when|unless|skip (?:with|via|for)|conditional|on failure|as needed|failure.only)\b[^()[\]]*)[)\]]|[—–:-] ((?:optional\W|optional$|only (?:if|on|when)\b).*)/i;
const BOLD_TITLE = /^[^\p{L}*]*\*\*.{1,100}?\*\*(?: ?\(.*?\))?/u;
const IN_OPENING =
  /^[^\p{L}]*(?:step \d+\W*)?((?:optional(?:ly\b|[):\]*])|only (?:if|when)\b|only (?:run|do) this (?:\w+ )?(?:if|when)\b|(?:run|do) this (?:\w+ )?only (?:if|when)\b|skip (?:this )?(?:\w+ )?(?:if|when|unless)\b|condition\W*:).*)|^.{0,200}\((optional)\)/iu;
const AGENT = /^\W*agent(?: type)?\W*:\W*([\w.:-]+)`?\s*$/im;

/** `context` is what the page says of the group that the step is in. */
export function readPhase(page: Page, place: Place, context: string, names: Names): Phase {
  const { heading, line, end, title, subject } = place;
  const parts: Phase['parts'][number][] = [];
  const proseIn = (from: number, to: number): string =>
    linesOf({ line: from, end: to })
      .map((number) => (page.isCode(number) ? '' : page.text(number)))
      .join('\n');
  const nameOf = (words: string, otherwise: string): string =>
    names.state(
      words
        .slice(0, 300)
        .replace(/\(.*?\)|\[.*?\]/g, '')
        .replace(/[^\p{L}\p{N}]+$/u, '') || otherwise,
    );
  const instruct = (name: string, at: number, heading: string, text: string, prose: string): Step => {
    const skill = /\((\/[\w:-]+)\)/.exec(heading)?.[1];
    const whole = paragraphs(context, skill && !text.includes(skill) && `Use the ${skill} skill.`, text);
    const work: Instruction = {
      kind: 'instruction',
      title: withArguments(heading),
      text: withArguments(whole),
      agent: AGENT.exec(prose)?.[1],
    };
    const step = { name, line: at, work };
    parts.push({ step, work, prose });
    return step;
  };

  const name = nameOf(subject, title);
  const first = (heading?.end ?? line - 1) + 1;
  const trackLines = linesOf({ line: first, end }).filter(
    (number) => !page.isCode(number) && TRACK.test(plainTitle(page.text(number))),
  );
  const prose = proseIn(first, end);
  const condition = conditionOf(heading ? title : (BOLD_TITLE.exec(prose)?.[0] ?? ''), prose);
  if (heading) page.take(heading.line, heading.end);
  if (trackLines.length < 2 || !/parallel|concurrent/i.test(title + prose)) {
    const text = page.take(line, end);
    return { place, condition, parts, step: instruct(name, line, title, heading ? text : unlisted(text), prose) };
  }

  const closing =
    linesOf({ line: trackLines.at(-1) ?? end, end }).find((number) => AFTER_TRACKS.test(page.text(number))) ?? end + 1;
  const [before, after] = [page.take(first, (trackLines[0] ?? first) - 1), page.take(closing, end)];
  const hasJoin = JOINING.test(after);
  const tracks = trackLines.map((from, index) => {
    const to = (trackLines[index + 1] ?? closing) - 1;
    const label = plainTitle(page.take(from, from));
    const [own = ''] = label.replace(TRACK, '').split(':');
    const text = paragraphs(
      `This is one track of ${title}. The others are done beside it.`,
      before,
      page.take(from, to),
      !hasJoin && after,
    );
    const said = paragraphs(proseIn(from, to), !hasJoin && proseIn(closing, end));
    const track = instruct(nameOf(own, label), from, label.replace(/:$/, ''), text, said);
    if (conditionOf(label.replace(/:$/, ''), ''))
      track.when = { prose: withArguments(`This track applies to the run: ${label}`) };
    return track;
  });
  const step: Step = { name, line, work: { kind: 'parallel', tracks } };
  if (!hasJoin) return { place, condition, parts, step };
  const joining = instruct(names.state(`after ${name}`), closing, `After ${title}`, after, proseIn(closing, end));
  joining.isAside = true;
  step.next = [{ to: joining.name }];
  return { place, condition, parts, joining, step };
}

/** An item's text without its number, and without the indent that the number gave it. */
function unlisted(text: string): string {
  const [marker = ''] = /^\s*(?:\d+[.)]|[-*+]) +/.exec(text) ?? [];
  return text
    .slice(marker.length)
    .replace(new RegExp(`\\n {1,${Math.max(1, marker.length)}}`, 'g'), marker ? '\n' : '$&');
}

/** What marks a step as one that is not always done: a part of its title, or the line that it opens with. */
function conditionOf(title: string, prose: string): string | undefined {
  const match = IN_TITLE.exec(title.slice(0, 300)) ?? IN_OPENING.exec(prose.trimStart().slice(0, 300));
  return match?.[1] ?? match?.[2];
}
