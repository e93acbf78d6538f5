import { expect, it } from 'vitest';
import { asClaude, createDesk } from '../runner/support.js';
import { collect } from '../support/machines.js';
import { inBrowser, serveHere } from './support.js';

inBrowser('an unattended run', (open) => {
  it('shows what its agents have spent, and how to go on after a limit', async () => {
    const desk = createDesk(() => asClaude({}, 0.25), {});
    const { instance_id: id } = await desk.run(collect, { steps: 9 }, { agent: 'claude', limits: { cost: 0.5 } });
    const { url } = await serveHere(desk);
    const page = await open(`${url}#/runs/${id}`);

    await page.getByText('200 tokens, cost ~$0.50').waitFor();
    expect(await page.getByText('100 tokens, cost ~$0.25').count()).toBe(2);
    expect(await page.locator('.notice').textContent()).toContain(`stepchart run --resume ${id}`);
    await page.goto(`${url}#/stats`);
    await page.locator('.figure', { hasText: '~$0.50' }).waitFor();
  });
});
