import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { packageFolder } from '../../project/installation.js';
import { quote, quoteAll } from '../../values/text.js';
import { rootsOf } from '../documents/folders.js';
import { isDeviceName } from '../documents/isDeviceName.js';
import { sha256Of } from '../documents/writeChange.js';
import type { Scope } from './Plan.js';

export const MANIFEST = '.claude/sequencer/managed-files.json';
export const APPLIES = '.claude/sequencer/applies';
export const USUAL_FOLDERS = ['sequencer/programs', 'sequencer/types', 'skills', 'commands', 'agents'].map(
  (folder) => `.claude/${folder}`,
);

const RESERVED = [MANIFEST, APPLIES, '.claude/sequencer/state'];
/** What some file system refuses, drops, or reads as another name; and git's own folder. */
const UNFIT_NAME = /^$|[. ]$|[\\:*?"<>|\p{C}]|~\d|^\.git$/iu;
/** Leaves room for the ending of a candidate that is put aside. */
const LONGEST_NAME = 230;

/** The files of one scope. Every path goes through here, each time that it is used. */
export class ScopeFiles {
  readonly root: string;

  constructor(
    workspace: string,
    readonly scope: Scope = 'project',
  ) {
    if (!['project', 'user'].includes(scope)) throw new TypeError('A scope is "project" or "user".');
    this.root = realpathSync.native(rootsOf(workspace)[scope === 'user' ? 'global' : 'project']);
  }

  /** Refuses paths that could leave `folders`, or that are one file on some system. */
  admit(paths: readonly string[], folders: readonly string[]): void {
    const spellings = new Map<string, string>();
    for (const path of paths) {
      const names = path.split('/');
      if (names.some((name) => UNFIT_NAME.test(name) || isDeviceName(name) || Buffer.byteLength(name) > LONGEST_NAME)) {
        throw refusal(path, 'is not a plain relative path. Use names that every system allows, joined by "/"');
      }
      if (!isWithin(path, folders)) {
        throw refusal(path, `is outside the allowed folders. Put it in one of ${quoteAll(folders)}`);
      }
      if (RESERVED.some((own) => `${folded(path)}/`.startsWith(`${own}/`))) {
        throw refusal(path, "is one of Stepchart's own records. Choose another path");
      }
      names.forEach((_, index) => {
        const part = names.slice(0, index + 1).join('/');
        const spelling = part === path ? part : `${part}/`;
        const other = spellings.get(folded(part)) ?? spelling;
        if (other !== spelling) throw refusal(path, `cannot lie beside ${quote(other)} on every system. Rename one`);
        spellings.set(folded(part), spelling);
      });
      this.fileAt(path);
    }
  }

  /** The real place of a path. The file itself may be a link, which `read` tells. */
  fileAt(path: string): string {
    const names = path.split('/');
    let place = this.root;
    for (const [index, name] of names.entries()) {
      const twin = existsSync(place) && readdirSync(place).find((other) => isTwin(other, name));
      if (twin) throw refusal(path, `differs only in case from ${join(place, twin)}. Rename one`);
      place = join(place, name);
      if (index === names.length - 1) break;
      // Many keep their own ~/.claude in a repository of dotfiles, and Stepchart's state already lies behind that link.
      if (this.scope === 'user' && index === 0 && name === '.claude' && existsSync(place)) {
        place = realpathSync.native(place);
      }
      if (lstatSync(place, { throwIfNoEntry: false })?.isDirectory() === false) {
        throw refusal(path, `lies behind ${place}, which is a link or a file. Make that a real folder`);
      }
    }
    if (folded(place).startsWith(folded(realpathSync.native(packageFolder)) + sep)) {
      throw refusal(path, 'lies in the installed package of Stepchart. Work in a project of your own');
    }
    return place;
  }

  /** The place of one of Stepchart's own records, which are opened by name. */
  recordAt(path: string): string {
    const file = this.fileAt(path);
    if (lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) {
      throw refusal(path, 'is a link or a folder, where Stepchart keeps a record. Remove it');
    }
    return file;
  }

  /** The hash is null where nothing is. A link or a folder is never read, and its hash equals no file's. */
  read(path: string): { hash: string | null; text: string | null } {
    const file = this.fileAt(path);
    const stats = lstatSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile()) return { hash: stats ? 'not a file' : null, text: null };
    const bytes = readFileSync(file);
    return { hash: sha256Of(bytes), text: bytes.toString() };
  }

  holds(path: string, text: string | null): boolean {
    return this.read(path).hash === hashOf(text);
  }
}

export function isWithin(path: string, folders: readonly string[]): boolean {
  return folders.some((folder) => path.startsWith(posix.join(folder, '/')));
}

export function hashOf(text: string | null): string | null {
  return text === null ? null : sha256Of(Buffer.from(text));
}

function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

function isTwin(one: string, other: string): boolean {
  return one.normalize('NFC') !== other.normalize('NFC') && folded(one) === folded(other);
}

function refusal(path: string, cause: string): Error {
  return new Error(`The path ${quote(path)} ${cause}.`);
}
