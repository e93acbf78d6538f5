import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { effect, type SchemaType } from 'stepchart';
import { string, strings, texts } from '../../shared/schemaParts.js';
import { isEntry, type Scope } from '../components/Component.js';
import { filesOf } from '../components/inventory.js';
import { writeFiles } from '../components/writeFiles.js';
import type { Design } from '../designing/Design.js';

const schema = {
  type: 'object',
  properties: { folder: string, copied: texts, installed: strings, checks: strings, inSandbox: { type: 'boolean' } },
  required: ['folder', 'copied', 'installed', 'checks'],
} as const;

/** `copied` is what the folder began with, `installed` those of its paths that the scope has, and `checks` the settings'. */
export type Candidate = SchemaType<typeof schema>;

export const noCandidate: Candidate = { folder: '', copied: {}, installed: [], checks: [] };

/** Makes the run's candidate folder, with a copy of each component that exists already. */
export const prepare = effect({
  schema,
  async run({ design, scope }: { design: Design; scope: Scope }, host): Promise<Candidate> {
    const folder = join(host.scratch, 'candidate');
    const { sandbox } = host.settings;
    const checks = Object.keys((sandbox ?? host.settings).checks);
    const candidate: Candidate = { folder, copied: {}, installed: [], checks, inSandbox: sandbox !== undefined };
    for (const part of design.components) {
      const { from, entry } = part;
      mkdirSync(join(folder, entry, '..'), { recursive: true });
      const files = from ? await filesOf({ ...part, scope: from === 'package' ? undefined : from }, host) : {};
      const paths = Object.keys(files);
      // After a change of design, the agent's draft is still there.
      if (!paths.some((path) => isEntry(part, path) && existsSync(join(folder, path)))) writeFiles(folder, files);
      Object.assign(candidate.copied, files);
      if (from === scope) candidate.installed.push(...paths);
    }
    return candidate;
  },
});
