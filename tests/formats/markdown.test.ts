import { describe, expect, it } from 'vitest';
import { explore } from '../../src/testing/index.js';
import { FAIL, importOne } from './support.js';

const page = (text) => importOne({ 'tea.md': text });

it.each([
  ['step headings', '## Steps\n### Step 1: Boil\nHot.\n### Step 2: Pour\nWet.'],
  ['other levels and cases', '# STEP 1 - BOIL\nHot.\n#### step 2. pour ####\nWet.'],
  ['underlined headings', 'Step 1: Boil\n====\nHot.\nStep 2: Pour\n----\nWet.'],
  ['numbered headings', '# Tea\n## 1. Boil\nHot.\n## 2) Pour\nWet.'],
  ['plain headings under Steps', '## PIPELINE STEPS\n### Boil\nHot.\n### Pour\nWet.\n### Notes\nNone.'],
  ['steps within phases', '## Phase 1: Water\n### Step 1: Boil\nHot.\n## Phase 2: Cup\n### Step 1: Pour\nWet.'],
  ['bold labels', '**Step 1: Boil**\nHot.\n\n**Step 2:** Pour\nWet.'],
  ['plain labels', 'Step one: Boil\nHot.\nStep two: Pour\nWet.'],
  ['headings within a tag', '<steps>\n## 🔥 Step 1 — Boil\nHot.\n## Step 2 — Pour\nWet.\n</steps>'],
  ['a list among others', '## Rules\n1. Be calm.\n2. Be kind.\n## How\n1. Boil. Hot.\n   1. Wait.\n1. Pour. Wet.'],
  ['a list that code breaks', '1. **Boil**\n```\nHot.\n1. no step\n```\n2. **Pour**\n\n```\nWet.\n```'],
  ['bullets under Steps', '## Steps\n- [ ] Boil: Hot.\n- [ ] Pour: Wet.'],
  [
    'headings in code and comments',
    '## Step 1: Boil\n~~~\n## Step 5: No\nHot.\n~~~\n<!--\n## Step 6: No\n-->\n## Step 2: Pour\nWet.',
  ],
  ['sub-steps', '## Step 1: Boil\n### Step 1.1: Fill\nHot.\n## Step 2: Pour\nWet.'],
  ['a list beside one for failures', '# Tea\n1. Boil. Hot.\n2. Pour. Wet.\n## If it spills\n1. Mop.\n2. Cry.'],
  ['a list beside rollback steps', '1. Boil. Hot.\n2. Pour. Wet.\n## Rollback steps\n1. Mop.\n2. Cry.'],
  [
    'the frontmatter of an older skill',
    '---\nname: tea\ninstructions: |\n  ## Step 1: Boil\n  Hot.\n  ---\n  ## Step 2: Pour\n  Wet.\nversion: 1\n---\n',
  ],
  [
    'headings above others for trouble',
    '## Step 1: Boil\nHot.\n## Step 2: Pour\nWet.\n## Troubleshooting\n### Step 1: Mop',
  ],
  ['padded banners', '====\n\nPHASE 1: Boil (/b)\n\n====\n\nHot.\n\n====\n\nPHASE 2: Pour\n\n====\n\nWet.'],
  ['German labels', '## Schritt 1: Boil\nHot.\n## Schritt 2: Pour\nWet.'],
])('finds the steps, each with its own text, from %s', async (_, text) => {
  const { order, texts } = await (await page(text)).play();

  expect(order).toEqual(['boil', 'pour']);
  expect([/Hot\./, /Wet\./].map((mark) => order.filter((step) => mark.test(texts[step])))).toEqual([
    ['boil'],
    ['pour'],
  ]);
});

it('names states in any script, and tells steps of one name apart', async () => {
  const { name, play } = await importOne({
    '茶.md':
      '## 第一步：烧水\n\n## 步骤 2: 烧水\nIf it is cold, go back to step 2.\n## Step 3: Done\n## Step 4\n## Step 5: चाय (optional)',
  });
  const { order } = await play({ answers: { '烧水-2': [{ next: '烧水-2' }] } });

  expect([name, order.join(' ')]).toEqual(['茶', '烧水 烧水-2 烧水-2 done-2 step-4 maybe-चाय चाय']);
});

it('keeps text that looks like a template in every part of a page', async () => {
  const odd = '{{ a }} {% endraw %} {% if b %} {{{ c';
  const { texts } = await (
    await importOne({ 'odd.md': `---\ndescription: "${odd}"\n---\nRule ${odd}\n## Step 1: Go ${odd}\nDo ${odd}\n` })
  ).play();

  expect(Object.values(texts)[0].split(odd)).toHaveLength(5);
});

it('asks about an item whose bold title has a condition', async () => {
  const { order } = await (await page('1. **Boil** it (stir when hot).\n2. **Pour** (if needed): slowly.')).play();

  expect(order).toEqual(['boil', 'maybe-pour', 'pour']);
});

it('offers a repeat, and a stop that stands in a list under its condition', async () => {
  const { play } = await page(
    '## Step 1: Boil\nHeat. **If it leaks:**\n- Mop\n- STOP\n## Step 2: Pour\nRepeat steps 1-2 until full.',
  );

  expect((await play({ answers: { boil: { next: 'stop' } } })).state).toBe('aborted');
  expect((await play({ answers: { pour: [{ next: 'boil' }] } })).order.join(' ')).toBe('boil pour boil pour');
});

describe('a flow', () => {
  const flow = () =>
    importOne({
      'flows/tea/SKILL.md': `---
name: workflow-tea
description: Make tea: properly.
---
# Workflow: Tea
## Inputs
| Input | Required | Description |
|---|---|---|
| \`leaves\` | yes | Which tea |

- \`cups\`: how many (default \`2\`)
- The guest's name
## Steps
1. Warm the pot.
2. (Optional) Add milk.
3. Taste. If it is weak, go back to step 1, at most 2 times. If the pot is cracked, stop.
## Team
The host pours.
## Validation
- No cup is empty.`,
    });
  const params = { leaves: 'sencha' };

  it('has params for its inputs, tells every step the rules, and validates at the end', async () => {
    const { name, params: schema, play } = await flow();
    const { order, texts } = await play({ params });

    expect([name, Object.keys(schema.properties), schema.required]).toEqual([
      'tea',
      ['leaves', 'cups', 'guests_name'],
      ['leaves'],
    ]);
    expect(order).toEqual(['warm-pot', 'maybe-add-milk', 'add-milk', 'taste', 'validate']);
    expect(texts.taste).toMatch(/Make tea: properly.*leaves: sencha\n- cups: 2.*The host pours.*summary of warm-pot/s);
    expect(order.filter((step) => texts[step].includes('No cup is empty.'))).toEqual(['validate']);
  });

  it('follows the jumps and stops in its prose, within their bounds', async () => {
    const { play, path } = await flow();
    const weak = await play({ params, answers: { 'maybe-add-milk': { holds: false }, taste: { next: 'warm-pot' } } });

    expect([weak.order.filter((step) => step === 'warm-pot').length, weak.state]).toEqual([3, 'aborted']);
    expect(weak.order).not.toContain('add-milk');
    expect((await play({ params, answers: { taste: { next: 'stop' } } })).order.at(-1)).toBe('taste');
    expect(await explore(path, { runs: 8 })).toMatchObject({ faults: [], unreachedStates: [] });
  });
});

describe('a combo', () => {
  const banner = (title) => `${'='.repeat(20)}\n${title}\n${'='.repeat(20)}`;
  const combo = () =>
    page(`---
name: party
category: combo
---
Plan for: $ARGUMENTS
${banner('PHASE 0: SHOP (/shop)')}
Buy for $ARGUMENTS. If the shop is shut, go to PHASE 2. Do NOT go to PHASE 3.
---
${banner('Phase 1 (PARALLEL): FOOD and MUSIC')}
Share the kitchen.

PARALLEL TRACK A — Cook (/cook):
Make soup.

PARALLEL TRACK B — Tune (/tune):
Find songs. If there are none, go to PHASE 2.

${banner('PHASE 2: CANCEL (only on failure)')}
Tell the guests.
${banner('PHASE 3: TOAST (optional)')}
Raise a glass.
${banner('SELF-HEALING VALIDATION (max 1 iterations)')}
Everyone has eaten.
${banner('OUTPUT')}
## Party report
Who came.

STRICT RULES:
- No shouting.
${banner('SELF-EVOLUTION TELEMETRY')}
Log it.`);

  it('runs its phases and tracks with their skills, then validates and reports', async () => {
    const { format, play, warned } = await combo();
    const { order, texts, state } = await play({ params: { arguments: 'six guests' } });

    expect([format, state]).toEqual(['combo', 'completed']);
    expect(order.join(' ')).toBe('shop cook tune maybe-toast toast validate report');
    expect(texts.shop).toMatch(/Use the \/shop skill.*Buy for six guests.*No shouting/s);
    expect(texts.shop).not.toContain('- toast:');
    expect(texts.tune).toMatch(/\/tune.*Share the kitchen.*Find songs/s);
    expect(texts.tune).not.toContain('Make soup');
    expect(texts.report).toContain('Who came.');
    expect(warned).toEqual([expect.stringMatching(/^\d+: .*TELEMETRY" is left out/)]);
  });

  it('does what follows the tracks once, and completes only if a phase for failures mended it', async () => {
    const { play } = await page(`${banner('PHASE 1 (PARALLEL): MEAL')}
PARALLEL TRACK A — Cook:
PARALLEL TRACK B — Bake (optional):
After both finish, lay the table. If it is burnt, go to PHASE 2.
${banner('PHASE 2: ORDER (only on failure)')}`);
    const answers = { 'maybe-bake': { holds: false }, 'after-meal': { next: 'order' } };
    const { order, texts, state } = await play({ answers });

    expect([order.join(' '), state]).toEqual(['cook maybe-bake after-meal order', 'completed']);
    expect(order.filter((step) => texts[step].includes('lay the table'))).toEqual(['after-meal']);
    expect((await play({ answers: { ...answers, order: { next: 'stop' } } })).state).toBe('aborted');
  });

  it.each([
    [{ shop: { next: 'cancel' }, cancel: { next: 'stop' } }, 'shop cancel', 'aborted'],
    [{ tune: FAIL, 'maybe-toast': { holds: false } }, 'shop cook tune cancel maybe-toast validate report', 'aborted'],
    [{ validate: { passed: false } }, 'shop cook tune maybe-toast toast validate repair validate report', 'aborted'],
  ])('reaches a phase for failures only by a jump, and bounds its repairs (%#)', async (answers, order, state) => {
    const run = await (await combo()).play({ answers });

    expect([run.order.join(' '), run.state]).toEqual([order, state]);
  });
});
