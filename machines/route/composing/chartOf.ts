import { type Composition, changesFiles, inspectionOf, RERUNS, type Step, taskOf } from './Composition.js';

const summary = { type: 'string', minLength: 1, pattern: '\\S' };
const report = { type: 'object', properties: { summary }, required: ['summary'] };
const inspection = {
  type: 'object',
  properties: { summary, passed: { type: 'boolean' } },
  required: ['summary', 'passed'],
};
const assign = (params: object) => ({ type: 'assign', params });
const stop = (reason: string) => ({ target: 'stopped', actions: assign({ reason }) });

/** A data chart that runs the same steps. The agent's text is only ever the text of an instruction. */
export function chartOf({ name, description, steps }: Composition): string {
  const end = changesFiles(steps) ? 'testing' : 'done';
  const states = steps.flatMap((step, index) => [
    [`stage${index + 1}`, working(step, index, steps)],
    [`check${index + 1}`, inspecting(step, index, steps, index + 1 < steps.length ? `stage${index + 2}` : end)],
  ]);
  const chart = {
    id: name,
    description,
    meta: { params: { type: 'object', properties: { goal: summary }, required: ['goal'] } },
    context: { reruns: 0, missing: '', reason: '' },
    initial: 'stage1',
    states: {
      ...Object.fromEntries(states),
      ...(end === 'testing' && { testing }),
      done: { type: 'final' },
      stopped: { type: 'final', tags: 'abort' },
    },
    output: { summary: `{{ steps.stage${steps.length}.summary | default: "" }}`, reason: '{{ context.reason }}' },
  };
  return `${JSON.stringify(chart, null, 2)}\n`;
}

function working(step: Step, index: number, steps: readonly Step[]): object {
  const again =
    '{% if context.reruns > 0 %}The last attempt did not pass its check. Look at what it left, then supply this: {{ context.missing }}\n\n{% endif %}';
  const task = [...taskOf(step), ...(step.role === 'work' ? [] : ['This stage changes no file.'])];
  const text = `${opening(step.title, steps.slice(0, index))}${again}${asText(task.join('\n\n'))}`;
  return {
    description: step.title,
    invoke: {
      src: 'instruction',
      input: { text, schema: report },
      onDone: `check${index + 1}`,
      onError: stop(`Stage ${index + 1} could not be done: {{ event.error.message }}`),
    },
  };
}

function inspecting(step: Step, index: number, steps: readonly Step[], next: string): object {
  const task = [...inspectionOf(step), 'Change no file.'];
  const text = `${opening(`Check: ${step.title}`, steps.slice(0, index + 1))}${asText(task.join('\n\n'))}`;
  return {
    invoke: {
      src: 'instruction',
      input: { text, schema: inspection },
      onDone: [
        { guard: 'event.output.passed == true', target: next, actions: assign({ reruns: 0 }) },
        {
          guard: `context.reruns < ${RERUNS}`,
          target: `stage${index + 1}`,
          actions: assign({ reruns: '{{ context.reruns | plus: 1 }}', missing: '{{ event.output.summary }}' }),
        },
        stop(`Stage ${index + 1} did not pass its check: {{ event.output.summary }}`),
      ],
      onError: stop(`Stage ${index + 1} could not be checked: {{ event.error.message }}`),
    },
  };
}

const testing = {
  invoke: {
    src: 'command',
    input: { check: 'test', optional: true },
    onDone: 'done',
    onError: [
      { guard: 'event.error.reason == "notConfigured"', target: 'done' },
      stop('The tests do not pass: {{ event.error.message }}'),
    ],
  },
};

/** The goal, the latest report at length, and the older ones short. */
function opening(title: string, earlier: readonly Step[]): string {
  const reports = earlier.map((step, index) => {
    const limit = index === earlier.length - 1 ? 3500 : Math.floor(2500 / (earlier.length - 1));
    return `## Report of ${asText(step.title)}\n{{ steps.stage${index + 1}.summary | truncate: ${limit} }}`;
  });
  return [`# ${asText(title)}`, '## Goal\n{{ params.goal }}', ...reports, '## Your task\n'].join('\n\n');
}

/** Liquid has no escape, so a brace that would open a tag is written by one. */
function asText(text: string): string {
  return text.replace(/\{(?=[{%])/g, '{{ "{" }}');
}
