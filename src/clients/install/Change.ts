import type { TextFile } from './TextFile.js';

/** What one file is to hold. All changes are worked out before the first is made. */
export interface Change {
  readonly file: TextFile;
  /** Undefined if there is to be no file. */
  readonly text: string | undefined;
  /** Why the file is left as it is, against what was asked. */
  readonly keptBecause?: string;
  /** Our own bookkeeping, which is private and not reported. */
  readonly isReceipt?: boolean;
}
