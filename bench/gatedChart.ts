/** The source of a sound program: rounds of fixing and testing, each behind a gate, shared among parallel regions. */
export function gatedChart(states: number, regions: number): string {
  const rounds = Math.floor(states / regions / 2);
  const gateAfter = (round: number): object => ({ requires: [{ step: `testing${round}`, since: `fixing${round}` }] });
  const invoke = (onDone: string, onError: string): object => ({
    src: 'ask',
    input: { text: 'Work.' },
    onDone,
    onError,
  });
  const chain = Array.from({ length: rounds }, (_, round) => ({
    [`fixing${round}`]: { invoke: invoke(`testing${round}`, '#failed'), meta: round > 0 ? gateAfter(round - 1) : {} },
    [`testing${round}`]: { invoke: invoke(round + 1 < rounds ? `fixing${round + 1}` : 'done', `fixing${round}`) },
  }));
  const region = { initial: 'fixing0', states: Object.assign({}, ...chain, { done: { type: 'final' } }) };
  const names = Array.from({ length: regions }, (_, index) => `region${index}`);
  const config = {
    initial: 'working',
    states: {
      working: { type: 'parallel', states: Object.fromEntries(names.map((name) => [name, region])), onDone: 'shipped' },
      shipped: { type: 'final', meta: { requires: names.map((name) => `working.${name}.testing${rounds - 1}`) } },
      failed: { id: 'failed', type: 'final', tags: 'abort' },
    },
  };
  return `import { instruction } from 'stepchart';
import { setup } from 'xstate';
export default setup({ actors: { ask: instruction() } }).createMachine(${JSON.stringify(config, null, 2)});
`;
}
