// The job of ../programs/notes.ts in LangGraph.js: stop for a note, validate it, commit, and ask for the next.
import { randomUUID } from 'node:crypto';
import { Annotation, Command, DeltaChannel, interrupt, START, StateGraph } from '@langchain/langgraph';
import { SqliteSaver } from '@langchain/langgraph-checkpoint-sqlite';
import { Ajv } from 'ajv';
import { serveSteps } from '../drivers/serveSteps.js';

const { file, synchronous, durability, deltas } = JSON.parse(process.argv[2]);

// Given a JSON Schema, `interrupt` passes it on to the caller, and leaves the validation to the node.
const responseSchema = { type: 'object', properties: { note: { type: 'string' } }, required: ['note'] };
const isValid = new Ajv().compile(responseSchema);

const State = Annotation.Root({
  keep: Annotation(),
  count: Annotation(),
  notes: deltas
    ? () => new DeltaChannel((notes, writes) => notes.concat(...writes))
    : Annotation({ reducer: (notes, added) => notes.concat(added), default: () => [] }),
});

function noting({ keep, count }) {
  const result = interrupt({ text: `Write note ${count + 1}.` }, { responseSchema });
  if (!isValid(result)) return {};
  return keep ? { count: count + 1, notes: [result.note] } : { count: count + 1 };
}

const checkpointer = SqliteSaver.fromConnString(file);
if (synchronous) checkpointer.db.pragma(`synchronous = ${synchronous}`);
const graph = new StateGraph(State)
  .addNode('noting', noting)
  .addEdge(START, 'noting')
  .addEdge('noting', 'noting')
  .compile({ checkpointer });

serveSteps({
  async begin(keep) {
    const config = { configurable: { thread_id: randomUUID() }, durability };
    await graph.invoke({ keep, count: 0 }, config);
    return async (step, result) => {
      const state = await graph.invoke(new Command({ resume: result }), config);
      const isAsking = state.__interrupt__?.[0]?.value.text === `Write note ${step + 1}.`;
      if (!isAsking || (keep && state.notes.length !== step)) throw new Error(`The peer did not take note ${step}.`);
    };
  },
  settings() {
    const pragma = (name) => checkpointer.db.pragma(name, { simple: true });
    const level = ['OFF', 'NORMAL', 'FULL', 'EXTRA'][pragma('synchronous')];
    return `\`journal_mode=${pragma('journal_mode')}\`, \`synchronous=${level}\``;
  },
});
