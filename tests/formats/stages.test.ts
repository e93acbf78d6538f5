import { describe, expect, it } from 'vitest';
import { explore, start } from '../../src/testing/index.js';
import { FAIL, importOne } from './support.js';

it('gives each stage of a workflow-run type the goal, its agent and the earlier summaries', async () => {
  const stages = [
    { id: 'look', name: 'Look around', prompt: 'Study {GOAL}, not {{GOAL}}.', agent_type: 'scout' },
    { id: 'done', prompt: 'Act.', agent_type: null },
    { id: 'tell', prompt: 'Tell.' },
  ];
  const { play, path, warned } = await importOne({ 'type.json': { version: 1, name: 'errand', stages } });
  const { order, texts } = await play({ params: { goal: 'the {{ moat }}' } });

  expect([order, warned]).toEqual([['look', 'done-2', 'tell'], []]);
  expect(texts.look).toContain('Study the {{ moat }}, not {{GOAL}}.');
  expect(texts.tell).toMatch(/the \{\{ moat \}\}.*summary of look.*summary of done-2/s);
  expect((await start(path, { params: { goal: 'x' } })).view.last_yield.agent).toBe('scout');
});

describe('a WorkflowProgram spec', () => {
  const stages = `
meta: { name: garden }
constraints: { always: [Water first], never: [Tread on beds] }
resource_limits: { max_validation_loops: 1 }
stages:
  - { id: survey, input: $ARGUMENTS, gate: user_approval, on_reject: abort }
  - { id: plan, output: "beds.md\\npaths.md", gate: user_approval, on_reject: survey, max_retries: 1 }
  - { id: dig, actions: [turn_soil] }
  - { id: inspect, feedback: { on_fail_design: plan, on_fail_impl: dig }, on_approve: finish }`;
  const graph = (policy, rest = '') => `${stages}
${rest}
workflow_graph:
  entrypoints: [{ name: main, node: sow }]
  nodes:
    - { id: reap, gate: manual_review }
    - { id: sow, role: sower, output_refs: [rows.md], loop_policy: ${policy} }
  transitions:
    - { from: sow, to: reap, condition: the corn is ripe }
    - { from: reap, to: sow, condition: rejected }
    - { from: reap, to: done, condition: approved }`;
  const loop = (effect, stop = 'fail') =>
    `{ max_iterations: 2, stop_conditions: { max_iterations: ${stop} }, feedback_commands: [{ id: weigh, argv: [scale, "{{ kg }}"], failure_effect: ${effect} }] }`;
  const spec = (text) => importOne({ 'workflow-spec.yaml': text });

  it('runs its stages through their gates, each with the constraints', async () => {
    const { play, path } = await spec(stages);
    const { order, texts, state } = await play({ params: { arguments: 'the yard' } });

    expect([order.join(' '), state]).toEqual(['survey approve-survey plan approve-plan dig inspect', 'completed']);
    expect(texts.survey).toContain('- the yard');
    expect(texts.plan).toContain('- beds.md\n- paths.md');
    expect(texts.dig).toMatch(/turn_soil.*Always:\n- Water first\n\nNever:\n- Tread on beds/s);
    expect(await explore(path, { runs: 8 })).toMatchObject({ faults: [] });
  });

  it.each([
    [{ 'approve-survey': FAIL }, 'survey approve-survey', 'aborted'],
    [{ plan: FAIL }, 'survey approve-survey plan plan', 'aborted'],
    [{ 'approve-plan': [FAIL] }, 'approve-plan survey approve-survey plan approve-plan dig inspect', 'completed'],
    [{ inspect: { next: 'dig' } }, 'approve-plan dig inspect dig inspect', 'aborted'],
    [{ inspect: [{ next: 'plan' }] }, 'inspect plan approve-plan dig inspect', 'completed'],
  ])('takes its rejection, retry and feedback edges, within their bounds (%#)', async (answers, ending, state) => {
    const run = await (await spec(stages)).play({ answers });

    expect([run.order.join(' ').slice(-ending.length), run.state]).toEqual([ending, state]);
  });

  it('prefers its graph, and repeats a node with the output of its failed command', async () => {
    const { play, commands, warned } = await spec(graph(loop('feedback')));
    const outcomes = [{ exitCode: 1, stdout: 'Too light.' }, {}];
    const { order, texts, state } = await play({ commands: { 'scale {{ kg }}': () => outcomes.shift() } });

    expect([order.join(' '), state]).toEqual(['sow sow reap approve-reap', 'completed']);
    expect(texts.sow).toMatch(/the corn is ripe.*Too light\./s);
    expect(commands).toEqual([['scale', '{{ kg }}']]);
    expect(warned).toContainEqual(expect.stringMatching(/^5: stages is left out/));
  });

  it.each([
    [loop('gate'), 'sow sow', 'aborted'],
    [loop('hard_fail'), 'sow', 'aborted'],
    [loop('feedback', 'warn'), 'sow sow reap approve-reap', 'completed'],
  ])('ends a loop whose command always fails as its policy says (%#)', async (policy, order, state) => {
    const run = await (await spec(graph(policy))).play({ commands: { weigh: { exitCode: 1 } } });

    expect([run.order.join(' '), run.state]).toEqual([order, state]);
  });

  it('lets the gate decide a rejection, the agent a condition, and the policy a retry', async () => {
    const { play } = await spec(graph('null', 'target_runtime_policy: { max_retries_per_node: 1 }'));

    expect((await play({ answers: { sow: [FAIL], 'approve-reap': [FAIL] } })).order.join(' ')).toBe(
      'sow sow reap approve-reap sow reap approve-reap',
    );
    expect(await play({ answers: { sow: { next: 'stop' } } })).toMatchObject({ order: ['sow'], state: 'aborted' });
  });

  it('comes back from a node that only reworks', async () => {
    const { play } = await spec(`
workflow_graph:
  nodes: [{ id: judge, gate: manual_review }, { id: weed }, { id: sell }]
  transitions:
    - { from: judge, to: weed, condition: the owner rejects it }
    - { from: judge, to: sell, condition: the owner likes it }
    - { from: weed, to: judge }`);
    const { order } = await play({ answers: { 'approve-judge': [FAIL] } });

    expect(order.join(' ')).toBe('judge approve-judge weed judge approve-judge sell');
  });

  it('never runs a shell line', async () => {
    const { commands, warned, play } = await spec(graph('{ feedback_commands: [{ id: weigh, command: a && b }] }'));

    expect(commands).toEqual([]);
    expect(warned).toContainEqual(expect.stringContaining('runs no shell'));
    expect((await play()).texts.weigh).toContain('a && b');
  });
});

it('keeps a drawing as drawn, under a name that its own references follow', async () => {
  const drawing = {
    key: 'Garden gate',
    initial: 'shut',
    states: {
      shut: {
        description: 'Say {{ hello }}.',
        on: { PUSH: [{ target: 'swinging', cond: 'it is unlocked', actions: [] }] },
      },
      swinging: { invoke: { src: 'creak', input: { volume: '{{ loud }}' }, onDone: '#Garden gate.open' } },
      open: { type: 'final' },
    },
  };
  const { name, play, warned } = await importOne({ 'gate.json': drawing });
  const { order, texts, state } = await play();

  expect([name, order, state]).toEqual(['Garden-gate', ['shut', 'swinging'], 'completed']);
  expect(texts.shut).toContain('Say {{ hello }}.');
  expect(texts.swinging).toContain('{{ loud }}');
  expect(warned).toContainEqual(expect.stringMatching(/^\d+: .*"it is unlocked"/));
});

it('has the gates of a drawing follow its new name too', async () => {
  const [step, since] = ['#Garden gate.oiling', '#Garden gate.shut'];
  const states = {
    shut: { on: { PUSH: 'oiling' } },
    oiling: { invoke: { src: 'oil', onDone: 'open' } },
    open: { type: 'final', meta: { requires: [step, { step, since }] } },
  };
  const { play } = await importOne({ 'gate.json': { id: 'Garden gate', initial: 'shut', states } });

  expect((await play()).state).toBe('completed');
});
