import { homedir } from 'node:os';
import { dirname, sep } from 'node:path';
import { unescape as decode } from 'node:querystring';
import { packageFolder } from '../project/installation.js';
import type { Project } from '../project/Project.js';

type Label = readonly [text: string, label: string];

/** Takes out of a message what belongs to the server alone. */
export class Hider {
  readonly #database: Label;
  readonly #secrets: readonly Label[];
  readonly #folders: readonly Label[];

  constructor(project: Project, token: string) {
    const { databaseUrl = '', folder, stateFolder, userSettingsFile, sharedProgramFolders } = project;
    this.#database = [databaseUrl, '<database>'];
    this.#secrets = [
      this.#database,
      ...[token, ...passwordsIn(databaseUrl)].map((secret): Label => [secret, '<secret>']),
    ];
    this.#folders = [
      [folder, '<project>'],
      [stateFolder, '<state>'],
      [dirname(userSettingsFile), '<user>'],
      [packageFolder, '<stepchart>'],
      [homedir(), '<home>'],
      ...sharedProgramFolders.map((shared): Label => [shared, '<programs>']),
    ];
  }

  /** For the server's own log. */
  secrets(message: string): string {
    return replaceAll(message, this.#secrets);
  }

  /** For a caller. To replace a password here would tell one who had guessed it in a name that is echoed. */
  places(message: string, workspace = ''): string {
    const folders = [...this.#folders, [workspace, '<project>'] as const]
      .filter(([folder]) => folder !== sep)
      // An import is named by its URL.
      .flatMap(([folder, label]): Label[] => [
        [folder, label],
        [encodeURI(folder), label],
      ]);
    return replaceAll(message, [this.#database, ...folders]);
  }
}

/** Only whole words are replaced, the longest first, so that a short password or folder does not garble others. */
function replaceAll(message: string, labels: readonly Label[]): string {
  return labels
    .filter(([text]) => text !== '' && message.includes(text))
    .sort(([a], [b]) => b.length - a.length)
    .reduce((rest, [text, label]) => {
      const literal = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      return rest.replace(new RegExp(`(?<![\\w>])${literal}(?!\\w)`, 'g'), label);
    }, message);
}

function passwordsIn(url: string): string[] {
  const written = [/^[^:]+:\/\/[^:@/]*:(.*)@/s, /[?&]password=([^&]*)/].flatMap((place) => place.exec(url)?.[1] ?? []);
  return written.flatMap((password) => [password, decode(password)]);
}
