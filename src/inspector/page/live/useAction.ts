import { useState } from 'preact/hooks';
import type { Acted, Action } from '../../api.js';
import { apiUrl, request } from './request.js';

export interface Acting {
  readonly isBusy: boolean;
  readonly problem?: string;
  /** Gives undefined when it was refused. */
  act(action: Action): Promise<Acted | undefined>;
}

export function useAction(runId: string): Acting {
  const [state, setState] = useState<Omit<Acting, 'act'>>({ isBusy: false });
  async function act(action: Action): Promise<Acted | undefined> {
    setState({ isBusy: true });
    try {
      const acted = await request<Acted>(apiUrl(['runs', runId, 'actions']), action);
      setState({ isBusy: false });
      return acted;
    } catch (error) {
      setState({ isBusy: false, problem: (error as Error).message });
      return undefined;
    }
  }
  return { ...state, act };
}
