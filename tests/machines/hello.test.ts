import { describe, expect, it } from 'vitest';
import hello from '../../machines/hello.js';
import { start } from '../../src/testing/index.js';

describe('hello', () => {
  it('greets the world when it is given no names', async () => {
    const run = await start(hello);

    expect(run.view.last_yield.text).toContain('world');
    expect((await run.answer({ message: 'Hi!' })).last_yield.summary).toEqual({
      greeted_count: 1,
      greetings: [{ name: 'world', message: 'Hi!' }],
    });
  });

  it('greets each name in order, and shows its progress', async () => {
    const run = await start(hello, { params: { names: ['Ada', 'Alan'] } });
    const first = run.view;
    const second = await run.answer({ message: 'Hi, Ada!', mood: 'extra keys are allowed' });
    const end = await run.answer({ message: 'Hi, Alan!' });

    expect(first.progress_hint).toEqual({ current: 1, of: 2, label: 'greeting 1/2' });
    expect(second.progress_hint).toEqual({ current: 2, of: 2, label: 'greeting 2/2' });
    expect(second.last_yield.text).toContain('Alan');
    expect(end).toMatchObject({ state: 'completed', step_no: 2 });
    expect(end.last_yield.summary.greetings).toEqual([
      { name: 'Ada', message: 'Hi, Ada!' },
      { name: 'Alan', message: 'Hi, Alan!' },
    ]);
  });

  it.each([{}, { message: '' }])('asks for the same greeting again after the result %j', async (result) => {
    const run = await start(hello);
    const { text } = run.view.last_yield;

    expect((await run.answer(result)).last_yield).toMatchObject({
      step_no: 2,
      text,
      validation_error: expect.stringContaining('/message'),
    });
  });

  it('fails when the agent cannot greet', async () => {
    const run = await start(hello);

    expect(await run.giveUp('Lost for words.')).toMatchObject({
      state: 'failed',
      last_yield: { message: expect.stringContaining('Lost for words.') },
    });
  });

  it.each([{ names: [] }, { names: 'Ada' }, { names: [1] }])('does not start with %j', async (params) => {
    await expect(start(hello, { params })).rejects.toMatchObject({ code: 'InvalidParams' });
  });
});
