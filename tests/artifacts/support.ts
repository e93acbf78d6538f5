import { readDescription } from '../../src/kit/types/define/readDescription.js';
import { TypeFolder } from '../../src/kit/types/TypeFolder.js';
import { inProcess } from '../lessons/inProcess.js';

export const tastingNote = `# Name: tasting-note

# Purpose:
What a batch of tea tasted like.

# Format: JSON

# File Pattern: *.tasting.*

# Schema Properties:
- batch (string): Its number
- score (integer, optional): From 1 to 10
- aromas (array of strings): The strongest first

# Required Fields:
- batch

# Validation Rules:
- Two people taste each batch
`;

/** A project that has the types `names`, and the tasting note. */
export function withTypes(...names) {
  const world = inProcess();
  const types = TypeFolder.of(world.folder);
  for (const name of names) world.write(types.fileOf(name), JSON.stringify({ filePattern: `*.${name}.md` }));
  types.save(readDescription(world.write('tasting.md', tastingNote)), false);
  return { ...world, types };
}
