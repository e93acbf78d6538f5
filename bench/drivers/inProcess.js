// Calls the tools of the built package with no transport in between.
import { readdirSync } from 'node:fs';
import { serveSteps } from './serveSteps.js';

const dist = new URL('../../dist/', import.meta.url);
const chunk = readdirSync(dist).find((name) => name.startsWith('Toolbox-'));
if (!chunk) throw new Error('The build has no Toolbox chunk. Say in this file where the Toolbox is now.');
/** @type {typeof import('../../src/mcp/Toolbox.js')} */
const { Toolbox } = await import(new URL(chunk, dist).href);

/** @type {import('../../src/project/Project.js').Project} */
const project = JSON.parse(process.argv[2] ?? '');
const toolbox = new Toolbox(project);
/** @type {import('../../src/mcp/Call.js').Call} */
const call = { caller: { channel: 'mcp', client: 'bench' }, signal: new AbortController().signal };

/** @param {string} tool @param {Record<string, unknown>} args */
async function viewAfter(tool, args) {
  return /** @type {import('../../src/runs/view/view.js').View} */ (await toolbox.call(tool, args, call));
}

await serveSteps({
  async begin(keep) {
    const { instance_id } = await viewAfter('sequencer_start', { program: 'notes', params: { keep } });
    return async (step, result) => {
      const { last_yield } = await viewAfter('sequencer_next', { instance_id, for_step_no: step, result });
      const isAsking = 'text' in last_yield && last_yield.text === `Write note ${step + 1}.`;
      if (!isAsking) throw new Error(`Stepchart did not take note ${step}.`);
    };
  },
});
