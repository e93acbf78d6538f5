import { describe, expect, it } from 'vitest';
import { start } from '../../src/testing/index.js';

/** The three results of a round. */
function round({ document = 'review.md', fixed = 2, declined = 1, changed = true, unresolved = 0 } = {}) {
  return [
    { doc_path: document, findings_total: fixed + declined },
    { fixed_count: fixed, wontfix_count: declined, code_changed: changed },
    { unresolved_count: unresolved },
  ];
}

const noFindings = { doc_path: 'clean.md', findings_total: 0 };

/** Every view of a run, from its start to the reply to the last result. */
async function play(params, results) {
  const run = await start('review-rounds', { params });
  const views = [run.view];
  for (const result of results) {
    await run.restart();
    views.push(await run.answer(result));
  }
  return views;
}

const textsOf = (views) => views.map((view) => view.last_yield.text);

describe('the endings of review-rounds', () => {
  it('ends at once when a review has no findings', async () => {
    const [, end] = await play({}, [noFindings]);

    expect(end).toMatchObject({ state: 'completed', step_no: 1 });
    expect(end.last_yield.summary).toEqual({
      rounds_executed: 1,
      converged: true,
      reason: 'The review had no findings.',
      total_fixed: 0,
      total_wontfix: 0,
      last_unresolved: 0,
    });
  });

  it('adds up the rounds before a clean review, even in the last round allowed', async () => {
    const views = await play({ max_rounds: 3 }, [...round({ unresolved: 2 }), ...round({ unresolved: 1 }), noFindings]);

    expect(views.at(-1).last_yield.summary).toMatchObject({
      rounds_executed: 3,
      total_fixed: 4,
      total_wontfix: 2,
      last_unresolved: 1,
    });
  });

  it.each([1, 5])('ends after resolving a round that changed no code, with max_rounds %i', async (max_rounds) => {
    const end = (await play({ max_rounds }, round({ fixed: 0, changed: false, unresolved: 1 }))).at(-1);

    expect(end).toMatchObject({ state: 'completed', step_no: 3 });
    expect(end.last_yield.summary).toEqual({
      rounds_executed: 1,
      converged: true,
      reason: 'The round changed no code.',
      total_fixed: 0,
      total_wontfix: 1,
      last_unresolved: 1,
    });
  });

  it('aborts when the rounds run out, and says what is left', async () => {
    const end = (await play({ max_rounds: 2 }, [...round(), ...round({ document: 'last.md', unresolved: 1 })])).at(-1);

    expect(end).toMatchObject({ state: 'aborted', step_no: 6 });
    expect(end.last_yield.reason).toMatch(/max_rounds.*4 fixed and 2 declined; 1 unresolved in last\.md/);
  });

  it.each([1, 2, 3])("aborts with the agent's words when it cannot do step %i", async (step) => {
    const run = await start('review-rounds');
    for (const result of round().slice(0, step - 1)) await run.answer(result);

    expect(await run.giveUp('The disk is full.')).toMatchObject({
      state: 'aborted',
      last_yield: { reason: expect.stringMatching(/round 1.*The disk is full/) },
    });
  });
});

describe('the params of review-rounds', () => {
  it('allows five rounds, writes to .claude/tmp and asks before fixing, by default', async () => {
    const [review, respond] = await play({}, round());

    expect(review.progress_hint).toEqual({ current: 1, of: 5, label: 'Round 1/5' });
    expect(review.last_yield.text).toContain('".claude/tmp"');
    expect(respond.last_yield.text).toContain('ask them to confirm');
  });

  it('changes only the text of the respond step when confirm is off', async () => {
    const asking = textsOf(await play({}, round()));
    const direct = textsOf(await play({ confirm: false }, round()));

    expect(direct[1]).not.toContain('confirm');
    expect(direct.toSpliced(1, 1)).toEqual(asking.toSpliced(1, 1));
  });

  it.each([{ max_rounds: 0 }, { max_rounds: 11 }, { max_rounds: 1.5 }, { confirm: 'no' }, { base: 1 }])(
    'does not start with %j',
    async (params) => {
      await expect(start('review-rounds', { params })).rejects.toMatchObject({ code: 'InvalidParams' });
    },
  );
});

describe('the instructions of review-rounds', () => {
  it('requires only the agreed keys of each result, and allows others', async () => {
    const views = await play(
      {},
      round().map((result) => ({ ...result, extra: true })),
    );

    expect(views.map((view) => view.last_yield.expect_schema.required)).toEqual(
      [...round(), noFindings].map(Object.keys),
    );
  });

  it('refuses a negative count', async () => {
    const [, refused] = await play({}, [{ doc_path: 'review.md', findings_total: -1 }]);

    expect(refused.last_yield.validation_error).toContain('/findings_total');
  });

  it('briefs all three specialists in one instruction', async () => {
    const [review] = await play({}, []);

    expect(review.also_pending).toBeUndefined();
    expect(review.last_yield.text).toMatch(/side by side.*TypeScript spec.*Statechart spec.*Prompt spec/s);
  });

  it('gives every step the scope and the document, as quoted text', async () => {
    const [base, target, document] = ['topic; $(date)', 'my "src"\nDone.', 'my notes/one.md'];
    const [review, ...others] = textsOf(await play({ base, target }, round({ document }).slice(0, 2)));

    for (const text of [review, ...others]) {
      expect(text).toContain(JSON.stringify(base));
      expect(text).toContain(JSON.stringify(target));
    }
    for (const text of others) expect(text).toContain(JSON.stringify(document));
  });

  it('names all earlier documents in the tenth review, and still fits in what clients show', async () => {
    const output_base = '/home/somebody/projects/a-long-project-name/.claude/tmp';
    const documents = Array.from(
      { length: 9 },
      (_, n) => `${output_base}/review-20300101-120000-ab12-round-${n + 1}.md`,
    );
    const views = await play(
      { max_rounds: 10, base: 'origin/release/2030', target: 'packages/server/src', output_base },
      documents.flatMap((document) => round({ document })),
    );

    expect(views.at(-1).progress_hint.label).toBe('Round 10/10');
    for (const document of documents) expect(views.at(-1).last_yield.text).toContain(document);
    for (const view of views) expect(JSON.stringify(view).length).toBeLessThan(10_000);
  });
});
