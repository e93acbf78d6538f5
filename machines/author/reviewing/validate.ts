import { effect, type SchemaType } from 'stepchart';
import { checkFrontmatter, listSkills } from 'stepchart/kit';
import { objectOf, strings } from '../../shared/schemaParts.js';
import { installedFile, installedPath } from '../components/Component.js';
import { filesOf } from '../components/inventory.js';
import { findings } from '../judging/Finding.js';
import { untestedScripts } from '../judging/skillScripts.js';
import { typeFindings } from '../judging/typeFindings.js';
import type { Target } from '../understanding/Request.js';

const schema = objectOf({ findings, places: strings });

/** `places` say where each can be read. */
export type Validation = SchemaType<typeof schema>;

/** Checks what is installed, where it lies. No test is run, since one could change the project. */
export const validate = effect({
  schema,
  async run(targets: readonly Target[], host): Promise<Validation> {
    const found: Validation = { findings: [], places: [] };
    const skills = await listSkills(host);
    for (const target of targets) {
      const { kind, name, scope, entry } = target;
      const elsewhere = kind === 'program' ? undefined : skills.find((skill) => skill.name === name)?.file;
      const file = scope ? installedFile(host, scope, entry) : elsewhere;
      found.places.push(file ?? `${name}: read it with stepchart export ${name} --format xstate`);
      if (kind === 'program') {
        found.findings.push(...(await host.checkProgram(file ?? name, { explore: true })).problems);
      } else if (file && kind !== 'type') {
        const untested = untestedScripts(target, await filesOf(target, host));
        found.findings.push(
          ...(await checkFrontmatter(file, kind === 'skill' && !file.endsWith('SKILL.md') ? 'command' : kind)),
          // Claude Code loads it all the same.
          ...untested.map((one) => ({ ...one, severity: 'warning' as const, file: installedPath(one.file ?? entry) })),
        );
      }
    }
    const files = targets.flatMap(({ scope, entry }) => (scope ? installedFile(host, scope, entry) : []));
    found.findings.push(...(await typeFindings({ components: targets, files, known: found.findings }, host)));
    return found;
  },
});
