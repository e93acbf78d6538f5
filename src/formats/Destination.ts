import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Reading } from '../programs/BuildCache.js';
import type { Catalog } from '../programs/Catalog.js';
import { stemOf } from '../programs/fileNames.js';
import { BadFile } from '../project/readText.js';
import { writeAtomically } from '../project/writeAtomically.js';
import type { Json } from '../values/json.js';
import { messageOf, quote } from '../values/text.js';

/** The programs folder that is imported into, among the others of its project. */
export class Destination {
  private constructor(
    readonly folder: string,
    readonly earlier: readonly Reading[],
    readonly own: readonly Reading[],
    readonly later: readonly Reading[],
  ) {}

  static async open(catalog: Catalog, folder: string): Promise<Destination> {
    const at = catalog.folders.indexOf(folder);
    const read = (from: number, to?: number): Promise<Reading[]> =>
      catalog.over(catalog.folders.slice(from, to)).readAll();
    return new Destination(folder, await read(0, at), await read(at, at + 1), await read(at + 1));
  }

  pathOf(name: string): string {
    return join(this.folder, `${name}.yaml`);
  }

  /** The params of the programs that a chart here can count on. Those of one project are no use to a user's chart. */
  programs(): Map<string, Json> {
    const programs = [...this.own, ...this.later].flatMap(({ program }) => program ?? []);
    return new Map(programs.toReversed().map(({ name, paramsSchema }) => [name, paramsSchema]));
  }

  /** Why a chart of this name cannot be saved, if it cannot. */
  obstacleTo(name: string, source: string, force: boolean): string | undefined {
    const path = this.pathOf(name);
    const other = this.own.find((reading) => reading.file !== path && isNamed(reading, name));
    if (other) return `${other.file} has the name ${quote(name)} already. Remove it, or give another with --name.`;
    if (!existsSync(path)) return undefined;
    if (realpathSync(path) === realpathSync(source))
      return 'The chart would replace its own source. Give another --name.';
    return force ? undefined : `${path} exists. Add --force to replace it, or give another --name.`;
  }

  /** What a chart of this name hides, or is hidden by. */
  shadowsOf(name: string): string[] {
    const [hiding, hidden] = [this.earlier, this.later].map((readings) =>
      readings.find((reading) => isNamed(reading, name)),
    );
    return [
      hiding && `In this project, ${hiding.file} has the same name and hides this chart.`,
      hidden && `This chart hides ${hidden.file}, which has the same name. To keep both, give another --name.`,
    ].filter((message) => message !== undefined);
  }

  save(name: string, chart: string, force: boolean): void {
    const path = this.pathOf(name);
    try {
      if (writeAtomically(path, chart, { replace: force })) return;
    } catch (error) {
      throw new BadFile({
        file: path,
        message: `The chart cannot be written: ${messageOf(error)}. Make its folder writable.`,
      });
    }
    throw new BadFile({ file: path, message: `${path} exists. Add --force to replace it.` });
  }
}

function isNamed({ file, program }: Reading, name: string): boolean {
  return (program?.name ?? stemOf(file)) === name;
}
