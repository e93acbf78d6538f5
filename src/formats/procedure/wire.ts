import type { Ways } from './findWays.js';
import { Names } from './Names.js';
import { ENDINGS, type Step } from './Procedure.js';
import { firstAsDefault, type Option, offer } from './routes.js';

export const FINISH: Option = { to: ENDINGS.done, label: 'finish', meaning: 'the work is complete' };

/**
 * Leads a step on through what comes `after` it, such as checks and a gate. Where there are several ways, the agent
 * chooses. A way back is taken at once, and a way on only when all of `after` has passed.
 */
export function wire(step: Step, after: readonly Step[], { on, back, mustReturn }: Ways<Option>): Step[] {
  const labels = new Names([]);
  const ways = on.length > 0 ? on : mustReturn ? back : [FINISH];
  const options = [...ways, ...(mustReturn ? [] : back)].map((option) => ({
    ...option,
    label: labels.unique(option.label),
  }));
  const routes = step.work.kind === 'instruction' ? offer(step.name, step.work, options) : options.slice(0, 1);
  const chain = [step, ...after];
  for (const [index, link] of chain.entries()) {
    const following = chain[index + 1];
    link.next = [
      ...(index === 0 ? routes.slice(ways.length) : (link.next ?? [])),
      ...(following ? [{ to: following.name }] : firstAsDefault(routes.slice(0, ways.length))),
    ];
  }
  return chain;
}
