import { join } from 'node:path';
import { packageFolder } from '../../project/installation.js';
import type { Project } from '../../project/Project.js';
import { messageOf } from '../../values/text.js';
import { type Check, type Finding, failed } from './Check.js';
import { checkHandshake } from './checkHandshake.js';
import { checkAddon, checkNode, checkStore } from './checkInstall.js';
import { checkPrograms, checkSettings } from './checkProject.js';
import { checkRegistrations } from './checkRegistrations.js';

/** Looks at all that must work before an agent can drive a run. One failure does not keep the rest from being seen. */
export async function examine(project: Project, env = process.env): Promise<Check[]> {
  const checks: Check[] = [];
  async function check(name: string, fix: string, look: () => Finding[] | Promise<Finding[]>): Promise<boolean> {
    const findings = await Promise.resolve()
      .then(look)
      .catch((error) => [failed(messageOf(error).split('\n')[0] ?? '', fix)]);
    checks.push(...findings.map((finding) => ({ name, ...finding })));
    return findings.every(({ status }) => status !== 'failed');
  }

  const setUp = `Run: node "${join(packageFolder, 'bin', 'setup.js')}"`;
  await check('node', 'Install Node 20 or later.', checkNode);
  const otherStore = project.databaseUrl
    ? 'correct STEPCHART_DATABASE_URL'
    : 'set AGENT_SEQUENCER_STATE_DIR to another folder';
  if (await check('sqlite', `${setUp}, or in ${packageFolder}: npm rebuild better-sqlite3`, checkAddon))
    await check('store', `Do as that says, or ${otherStore}.`, () => checkStore(project));
  const hasSettings = await check('settings', 'Fix that file, or move it away.', () => checkSettings(project));
  await check('programs', 'Fix that, or move the file out of the programs folder.', () =>
    checkPrograms(project, hasSettings),
  );
  await check('clients', 'Fix that file, then run stepchart install again.', () => checkRegistrations(project, env));
  await check('handshake', `${setUp}, or install Stepchart again.`, () => checkHandshake(project, env));
  return checks;
}
