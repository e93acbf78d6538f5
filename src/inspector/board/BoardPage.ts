import type { BoardCard } from '../../steps/Board.js';
import type { UsageTotal } from '../../telemetry/Stats.js';

export type CardStatus = Required<BoardCard>['status'];

/** What the journal says of some steps. */
export interface Effort {
  readonly ms: number;
  readonly usage?: UsageTotal;
}

export interface Card extends Omit<BoardCard, 'gates' | 'states'> {
  readonly status: CardStatus;
  /** `isPassed` is absent while a gate is open. It is no text, so masking leaves it alone. */
  readonly gates: readonly { readonly label: string; readonly isPassed?: boolean }[];
  /** Absent until one of its steps has ended. */
  readonly effort?: Effort;
}

export interface Lane {
  readonly id: string;
  readonly title?: string;
  readonly cards: readonly Card[];
  readonly effort?: Effort;
}

/** Empty for a run that has no board. */
export interface BoardPage {
  readonly title?: string;
  readonly lanes?: readonly Lane[];
  /** Why its board cannot be shown. */
  readonly problem?: string;
}
