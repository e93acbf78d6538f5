import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { BadFile } from '../../project/readText.js';
import { writeAtomically } from '../../project/writeAtomically.js';
import { isRecord, type JsonObject } from '../../values/json.js';
import { quote } from '../../values/text.js';
import { pathsIn } from '../documents/folders.js';
import type { ArtifactType, Draft } from './ArtifactType.js';
import { BadType, Fields } from './Fields.js';
import { problemOf, readTypeFile } from './readTypeFile.js';

export interface TypeListing {
  readonly types: readonly ArtifactType[];
  /** Files that could not be read. */
  readonly problems: readonly string[];
}

/** A project's types: `NAME.json` for each, and `schemas/NAME.json` for those that have a schema. */
export class TypeFolder {
  constructor(readonly path: string) {}

  static of(workspace: string): TypeFolder {
    return new TypeFolder(join(workspace, '.claude', 'sequencer', 'types'));
  }

  fileOf(name: string): string {
    return join(this.path, `${name}.json`);
  }

  schemaFileOf(name: string): string {
    return join(this.path, 'schemas', `${name}.json`);
  }

  /** By the files' names alone, so a broken type is among them. */
  names(): string[] {
    const files = pathsIn(this.path).filter((file) => file.endsWith('.json'));
    return files.map((file) => basename(file, '.json')).sort();
  }

  /** Throws BadFile. */
  read(name: string): ArtifactType {
    const file = this.fileOf(name);
    try {
      const stored = readTypeFile(file);
      if (!isRecord(stored)) throw new BadType('A type must be a JSON object. Define it with: stepchart types add');
      const { extra, ...own } = stored as JsonObject;
      const type = new Fields({ name, ...own }).toType();
      if (type.name !== name) throw new BadType(`It defines ${quote(type.name)}. Name the file ${type.name}.json.`);
      return {
        ...type,
        ...(isRecord(extra) && { extra: { ...type.extra, ...(extra as JsonObject) } }),
        schemaFile: [this.schemaFileOf(name)].find(existsSync),
      };
    } catch (error) {
      throw error instanceof BadType ? new BadFile({ file, message: error.message }) : error;
    }
  }

  list(): TypeListing {
    const problems: string[] = [];
    const types = this.names().flatMap((name) => {
      try {
        return this.read(name);
      } catch (error) {
        problems.push(problemOf(error));
        return [];
      }
    });
    return { types, problems };
  }

  /** Without `force`, a type or schema that is here and differs is `kept`, and nothing is written. */
  save({ type, schema }: Draft, force: boolean): 'added' | 'replaced' | 'unchanged' | 'kept' {
    // The type comes last, so that a crash leaves none without its schema.
    const wanted = [
      { file: this.schemaFileOf(type.name), value: schema },
      { file: this.fileOf(type.name), value: type },
    ].flatMap(({ file, value }) => {
      const text = `${JSON.stringify(value, null, 2)}\n`;
      const replace = existsSync(file);
      return value === undefined || (replace && holds(file, text)) ? [] : { file, text, replace };
    });
    if (wanted.length === 0) return 'unchanged';
    const isTaken = wanted.some(({ replace }) => replace);
    if (isTaken && !force) return 'kept';
    // A registry has hundreds, and a new file can be made again from its source, so only a replacement waits for the disk.
    if (!wanted.every(({ file, text, replace }) => writeAtomically(file, text, { replace, flush: replace })))
      return 'kept';
    return isTaken ? 'replaced' : 'added';
  }
}

function holds(file: string, json: string): boolean {
  try {
    return isDeepStrictEqual(readTypeFile(file), JSON.parse(json));
  } catch {
    return false;
  }
}
