import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { effect, type SchemaType } from 'stepchart';
import { listSkills, rankByText } from 'stepchart/kit';
import { checkNames } from '../../shared/evidence/Evidence.js';
import { listOf, objectOf, string, strings } from '../../shared/schemaParts.js';
import { clip } from '../../shared/text.js';

const MOST_DESCRIBED = 20;

const marks: readonly (readonly [RegExp, string])[] = [
  [/^package\.json$/, 'Node.js'],
  [/^tsconfig\.json$/, 'TypeScript'],
  [/^(pyproject\.toml|requirements\.txt|setup\.py)$/, 'Python'],
  [/^Cargo\.toml$/, 'Rust'],
  [/^go\.mod$/, 'Go'],
  [/^(pom\.xml|build\.gradle(\.kts)?)$/, 'Java or Kotlin'],
  [/\.(csproj|sln)$/, '.NET'],
  [/^composer\.json$/, 'PHP'],
  [/^Gemfile$/, 'Ruby'],
  [/^pubspec\.yaml$/, 'Dart or Flutter'],
  [/^Package\.swift$/, 'Swift'],
  [/^mix\.exs$/, 'Elixir'],
  [/^CMakeLists\.txt$/, 'C or C++'],
  [/^(Dockerfile|(docker-)?compose\.ya?ml)$/, 'Docker'],
  [/\.tf$/, 'Terraform'],
  [/^fly\.toml$/, 'Fly.io'],
  [/^vercel\.json$/, 'Vercel'],
  [/^\.github$/, 'GitHub'],
  [/^\.gitlab-ci\.yml$/, 'GitLab CI'],
  [/^\.git$/, 'git'],
];

const schema = objectOf({
  stack: strings,
  checks: strings,
  skills: listOf(objectOf({ name: string, description: string })),
  otherSkills: strings,
});
export type Survey = SchemaType<typeof schema>;

/** What there is to compose with: the project's stack and checks, and the skills, those nearest the goal first. */
export const survey = effect({
  schema,
  async run(goal: string, host): Promise<Survey> {
    const files = readdirSync(host.workspace);
    const found = marks.flatMap(([mark, name]) => (files.some((file) => mark.test(file)) ? name : []));
    const stack = [...found, ...dependenciesIn(host.workspace)];
    const skills = (await listSkills(host)).map((skill) => ({
      ...skill,
      heading: skill.name,
      text: skill.description,
    }));
    const ordered = [
      ...new Set([...(await rankByText(goal, skills)), ...(await rankByText(stack.join(' '), skills)), ...skills]),
    ];
    return {
      stack,
      checks: checkNames.filter((name) => host.settings.checks[name]),
      skills: ordered
        .slice(0, MOST_DESCRIBED)
        .map(({ name, description }) => ({ name, description: clip(description, 160) })),
      otherSkills: ordered.slice(MOST_DESCRIBED).map(({ name }) => name),
    };
  },
});

function dependenciesIn(workspace: string): string[] {
  try {
    const { dependencies = {} } = JSON.parse(readFileSync(join(workspace, 'package.json'), 'utf8').trim());
    return Object.keys(dependencies).slice(0, 12);
  } catch {
    return [];
  }
}
