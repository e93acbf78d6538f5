import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { BadFile, decodeText, encodingOf } from '../../project/readText.js';
import { writeAtomically } from '../../project/writeAtomically.js';
import { limits, mebibytes } from '../../values/limits.js';
import { messageOf } from '../../values/text.js';

/** Claude Code keeps its history in the same file as its servers, so this is well above the limit for our own files. */
const MOST_BYTES = limits.messageBytes;

/** Another program's file, which is written back as it was saved: its encoding, marks, mode, owner and links. */
export class TextFile {
  /** With its own line ends. Undefined if there is no file. */
  readonly text: string | undefined;
  #encode = (text: string): Buffer => Buffer.from(text);

  /** Throws BadFile. */
  constructor(readonly path: string) {
    this.text = this.#explaining('read', () => {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) return undefined;
      if (!stats.isFile()) throw new Error('it is not a regular file');
      if (stats.size > MOST_BYTES) throw new Error(`it is over ${mebibytes(MOST_BYTES)}`);
      return this.#decode(readFileSync(path));
    });
  }

  /** Throws BadFile now if saving would, so that an install changes all its files or none. */
  checkWritable(): void {
    this.#explaining('written', () => {
      const target = targetOf(this.path);
      let folder = dirname(target);
      while (!existsSync(folder)) folder = dirname(folder);
      for (const path of this.text === undefined ? [folder] : [folder, target]) accessSync(path, constants.W_OK);
    });
  }

  /** Replaces the file in one move. Without a text it is deleted, with the folders below `base` that it leaves empty. */
  save(text: string | undefined, base: string, isPrivate = false): void {
    this.#explaining('written', () => {
      const target = targetOf(this.path);
      if (text !== undefined) return void writeAtomically(target, this.#encode(text), { replace: true, isPrivate });
      rmSync(target, { force: true });
      for (let folder = dirname(this.path); folder.startsWith(base + sep) && isEmpty(folder); folder = dirname(folder))
        rmdirSync(folder);
    });
  }

  #decode(bytes: Buffer): string {
    // It refuses what cannot be read safely.
    decodeText(bytes, this.path);
    const encoding = encodingOf(bytes);
    const whole = new TextDecoder(encoding, { ignoreBOM: true, fatal: true }).decode(bytes);
    const [head, tail] = [/^\uFEFF*/.exec(whole)?.[0] ?? '', whole.endsWith('\x1A') ? '\x1A' : ''];
    this.#encode = (text) => {
      const encoded = Buffer.from(head + text + tail, encoding === 'utf-8' ? 'utf8' : 'utf16le');
      return encoding === 'utf-16be' ? encoded.swap16() : encoded;
    };
    return whole.slice(head.length, whole.length - tail.length);
  }

  #explaining<T>(verb: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof BadFile) throw error;
      throw new BadFile({ file: this.path, message: `The file cannot be ${verb}: ${messageOf(error)}.` });
    }
  }
}

/** Where a link leads, even if nothing is there yet. */
function targetOf(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function isEmpty(folder: string): boolean {
  return lstatSync(folder).isDirectory() && readdirSync(folder).length === 0;
}
