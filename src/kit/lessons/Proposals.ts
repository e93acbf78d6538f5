import { readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Host } from '../../steps/Host.js';
import { pathsIn } from '../documents/folders.js';
import { CLOSED, idOf, isProposal, PROPOSALS, type StagedProposal } from './stage.js';

/** The open proposals of one project's runs. */
export class Proposals {
  constructor(
    readonly stateFolder: string,
    readonly project: string,
  ) {}

  static of({ scratch, settings, workspace }: Host): Proposals {
    return new Proposals(dirname(dirname(dirname(scratch))), settings.project ?? workspace);
  }

  /** The oldest first. One that several runs made is listed once, with the latest of them. */
  list(): StagedProposal[] {
    const all = this.#read().map(({ proposal }) => proposal);
    all.sort((a, b) => a.at.localeCompare(b.at));
    return [...new Map(all.map((proposal) => [proposal.id, proposal])).values()];
  }

  /** The file is kept under another name, which stops its effect from staging it again. */
  close(id: string): void {
    for (const { file, proposal } of this.#read()) if (proposal.id === id) renameSync(file, `${file}${CLOSED}`);
  }

  #read(): { file: string; proposal: StagedProposal }[] {
    return pathsIn(join(this.stateFolder, 'runs'))
      .flatMap((run) => pathsIn(join(run, 'scratch', PROPOSALS)))
      .flatMap((file) => {
        const proposal = file.endsWith('.json') ? readProposal(file) : undefined;
        return proposal?.project === this.project ? { file, proposal } : [];
      });
  }
}

function readProposal(file: string): StagedProposal | undefined {
  try {
    const stored: StagedProposal = JSON.parse(readFileSync(file, 'utf8'));
    const isWhole = [stored.at, stored.run, stored.topic].every((field) => typeof field === 'string') && stored.tags;
    // A person promotes by id, so the id must stand for the words that they read.
    return isWhole && isProposal(stored) ? { ...stored, id: idOf(stored) } : undefined;
  } catch {
    return undefined;
  }
}
