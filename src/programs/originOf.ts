import { dirname } from 'node:path';
import type { Project } from '../project/Project.js';

export interface Origin {
  readonly scope: 'project' | 'user' | 'environment' | 'bundled';
  readonly file: string;
}

export function originOf(file: string, { sharedProgramFolders: shared }: Project): Origin {
  const index = shared.indexOf(dirname(file));
  if (index < 0) return { scope: 'project', file };
  if (index === 0) return { scope: 'user', file };
  return { scope: index === shared.length - 1 ? 'bundled' : 'environment', file };
}
