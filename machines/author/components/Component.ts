import { homedir } from 'node:os';
import { join, posix } from 'node:path';
import type { Host, SchemaType } from 'stepchart';
import { PROGRAM_ENDING } from '../../shared/programFiles.js';
import { string } from '../../shared/schemaParts.js';

export const kinds = ['program', 'skill', 'command', 'agent', 'type'] as const;
export const scopes = ['project', 'user'] as const;

export type Kind = (typeof kinds)[number];
export type Scope = (typeof scopes)[number];

/** `entry` is its main file. Paths are those of the candidate folder, such as `skills/tidy/SKILL.md`. */
export const component = {
  type: 'object',
  properties: { kind: { enum: kinds }, name: string, entry: string },
  required: ['kind', 'name', 'entry'],
} as const;

export type Component = SchemaType<typeof component>;
export type Files = Readonly<Record<string, string>>;

export function usualEntry(kind: Kind, name: string): string {
  const endings = { program: '.yaml', skill: '/SKILL.md', command: '.md', agent: '.md', type: '.json' };
  return `${kind}s/${name}${endings[kind]}`;
}

/** A program's main file may have any of the endings. */
export function isEntry({ kind, entry }: Component, path: string): boolean {
  if (kind !== 'program') return path === entry;
  return PROGRAM_ENDING.test(path) && stemOf(path) === stemOf(entry);
}

export function owns(component: Component, path: string): boolean {
  const { kind, name, entry } = component;
  if (kind === 'type') return path === entry || path === `types/schemas/${name}.json`;
  const folder = kind === 'skill' ? posix.dirname(entry) : stemOf(entry);
  return isEntry(component, path) || (['program', 'skill'].includes(kind) && path.startsWith(`${folder}/`));
}

export function guidePath(entry: string): string {
  return `${stemOf(entry)}.guide.md`;
}

/** Where a candidate's file is installed, from the root of its scope. */
export function installedPath(path: string): string {
  return `.claude/${/^(programs|types)(\/|$)/.test(path) ? 'sequencer/' : ''}${path}`;
}

export function installedFile({ workspace }: Host, scope: Scope, path: string): string {
  return join(scope === 'project' ? workspace : process.env.HOME || homedir(), installedPath(path));
}

export function labelOf({ kind, name }: Pick<Component, 'kind' | 'name'>): string {
  return `${kind} ${name}`;
}

function stemOf(path: string): string {
  return path.replace(PROGRAM_ENDING, '');
}
