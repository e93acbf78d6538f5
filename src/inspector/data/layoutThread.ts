// Elk takes seconds for a large chart and cannot pause, so it gets a thread of its own.
import { parentPort } from 'node:worker_threads';
import type { Diagram } from '../../analysis/export/diagram/Diagram.js';
import { layoutOf } from '../../analysis/export/svg/layoutOf.js';
import { messageOf } from '../../values/text.js';

parentPort?.on('message', async ({ key, diagram }: { key: string; diagram: Diagram }) => {
  try {
    parentPort?.postMessage({ key, layout: await layoutOf(diagram) });
  } catch (error) {
    parentPort?.postMessage({ key, problem: messageOf(error) });
  }
});
