import { effect } from 'stepchart';
import { rankByText, recallLessons, surveyTypes } from 'stepchart/kit';
import { objectOf, string } from '../../shared/schemaParts.js';
import { bullets, clip, oneLine, paragraphs } from '../../shared/text.js';
import { installedFile, labelOf, scopes } from '../components/Component.js';
import { inventory, namesIn } from '../components/inventory.js';

const MOST_DESCRIBED = 12;

export interface Survey {
  /** Sections for a prompt. */
  readonly existing: string;
  readonly lessons: string;
}

/** What there is already, the nearest to the goal first. */
export const survey = effect({
  schema: objectOf({ existing: string, lessons: string }),
  async run(goal: string, host): Promise<Survey> {
    const items = (await inventory(host)).map((item) => ({ ...item, heading: item.name, text: item.description }));
    const ordered = [...new Set([...(await rankByText(goal, items)), ...items])];
    const described = ordered
      .slice(0, MOST_DESCRIBED)
      .map((item) => `${labelOf(item)} (${item.scope ?? 'read-only'}): ${clip(oneLine(item.description), 200)}`);
    const rest = ordered.slice(MOST_DESCRIBED).map(labelOf);
    const python = scopes.flatMap((scope) =>
      namesIn(installedFile(host, scope, 'programs'))
        .filter((name) => name.endsWith('.py'))
        .map((name) => installedFile(host, scope, `programs/${name}`)),
    );
    const gaps = items.some(({ kind }) => kind === 'type') ? (await surveyTypes(host)).gaps : [];
    const existing = paragraphs(
      bullets('## What exists already', [...described, ...(rest.length > 0 ? [clip(rest.join(', '), 2500)] : [])]),
      bullets('Python programs, which run only once they are ported:', python),
      bullets(
        'Nothing produces these artifact types. Where one bears on the goal, offer the user to fill that gap:',
        gaps.slice(0, MOST_DESCRIBED).map(({ type, consumers }) => clip(`${type}, for ${consumers.join(', ')}`, 200)),
      ),
    );
    return { existing, lessons: (await recallLessons(host, goal)).text };
  },
});
