import fc from 'fast-check';
import { expect, it } from 'vitest';
import { interpolate } from '../../src/formats/procedure/template.js';
import { translateCondition } from '../../src/formats/procedure/translateCondition.js';
import { compileTemplate } from '../../src/programs/charts/compileTemplate.js';
import { parseCondition } from '../../src/programs/charts/parseCondition.js';

const site = { at: [], state: '' };

it('keeps any text that looks like a template as text, beside real variables', () => {
  const pieces = ['{', '}', '{{', '}}', '{%', '%}', '%', '-', ' raw ', ' endraw ', "'", '"', '\n', ' x ', '@'];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''));

  fc.assert(
    fc.property(text, (written) => {
      const value = interpolate(written, /@/g, () => '{{ params.v }}');
      expect(compileTemplate({ ...site, value }, () => {})({ params: { v: 'V' } })).toBe(written.replaceAll('@', 'V'));
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('computes any condition over the params as its source means it, also where one is not given', () => {
  const params = [
    { name: 'mode', schema: { type: 'string' }, required: false },
    { name: 'fast', schema: { type: 'boolean' }, required: false },
    { name: 'size', schema: { type: 'integer' }, required: true },
    { name: 'tags', schema: { type: 'array' }, required: false },
  ];
  const atom = fc.constantFrom(
    ["mode == 'a'", ({ mode }) => mode === 'a'],
    ['"b" != inputs.mode', ({ mode }) => mode !== 'b'],
    ["mode in ['a', 'b']", ({ mode }) => mode === 'a' || mode === 'b'],
    ['fast', ({ fast }) => fast === true],
    ['{{parameters.fast}} == False', ({ fast }) => fast === false],
    ['size >= 2', ({ size }) => size >= 2],
    ["'x' not in tags", ({ tags }) => !tags?.includes('x')],
  );
  const grown = (part) =>
    fc.oneof(
      part.map(([text, test]) => [`not (${text})`, (given) => !test(given)]),
      fc.tuple(part, part).map(([[a, p], [b, q]]) => [`(${a}) AND (${b})`, (given) => p(given) && q(given)]),
      fc.tuple(part, part).map(([[a, p], [b, q]]) => [`${a} || ${b}`, (given) => p(given) || q(given)]),
    );
  const values = fc.record(
    { mode: fc.constantFrom('a', 'b', 'c'), fast: fc.boolean(), size: fc.nat(3), tags: fc.subarray(['x', 'y']) },
    { requiredKeys: ['size'] },
  );

  fc.assert(
    fc.property(grown(grown(atom)), values, ([text, test], given) => {
      const guards = translateCondition(text, params).map((value) => parseCondition({ ...site, value }, () => false));
      expect(guards.some((guard) => guard.holds({ params: given }))).toBe(test(given));
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each(['the tests pass', 'mode == other', 'mode ==', 'exists(mode)', "(mode == 'a'", 'mode is set'])(
  'leaves the condition %j to the agent',
  (text) => {
    expect(translateCondition(text, [{ name: 'mode', schema: { type: 'string' }, required: true }])).toBeUndefined();
  },
);
