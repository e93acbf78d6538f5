import { bullets, paragraphs } from '../shared/text.js';
import { labelOf } from './components/Component.js';
import type { Params } from './params.js';
import type { Request } from './understanding/Request.js';
import type { Survey } from './understanding/survey.js';

/** What every stage after the first is told. */
export interface Brief {
  readonly params: Params;
  readonly request: Request;
  readonly survey: Survey;
}

/** The part of a prompt that lets it stand alone. */
export function briefText({ params: { goal }, request: { requirements, targets }, survey }: Brief): string {
  return paragraphs(
    goal && `## Goal\n${goal}`,
    requirements && `## Requirements\n${requirements}`,
    bullets('It is about:', targets.map(labelOf)),
    survey.lessons,
  );
}
