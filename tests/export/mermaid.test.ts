import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createMachine } from 'xstate';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { awkwardTexts, open, programWith } from './support.js';

const mermaidFor = (chart) => exportAs('mermaid', programWith(createMachine({}), { source: { chart } }));

it('writes the diagram that the manual shows', async () => {
  const [, shown] = /```mermaid\n(.*?)\n```/s.exec(readFileSync('docs/exporting.md', 'utf8'));

  expect(await exportAs('mermaid', await open('machines/hello.ts'))).toBe(shown);
});

it('nests states, parts parallel regions, and gives namesakes ids of their own', async () => {
  const region = { initial: 'end', states: { end: { on: { out: '#top.note' } } } };
  const states = { both: { type: 'parallel', states: { left: region, right: region } }, note: { type: 'final' } };

  expect(await mermaidFor({ id: 'top', initial: 'both', states })).toBe(`stateDiagram-v2
  state "both" as s1 {
    state "left" as s2 {
      state "end" as s3
      [*] --> s3
    }
    --
    state "right" as s4 {
      state "end" as s5
      [*] --> s5
    }
  }
  state "note" as s6
  s6 --> [*]
  [*] --> s1
  s3 --> s6 : out
  s5 --> s6 : out`);
});

it.each(awkwardTexts)('keeps %j as text in a name and in a guard', async (text) => {
  const states = { [text]: { always: { guard: text, target: 'next' } }, next: {} };
  const [, name, label] = /^stateDiagram-v2\n {2}state "(.*)" as s1\n.*\n {2}\[\*\] --> s1\n {2}s1 --> s2 : (.*)$/.exec(
    await mermaidFor({ states }),
  );
  const decode = (written) => written.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code));
  const flat = text.replace(/\p{Cc}/gu, ' ').trim();

  expect(`${name}${label}`.replace(/#\d+;/g, '')).not.toMatch(/["<>:;{}%`*_$#\\]|--|direction /);
  expect([decode(name), decode(label).replace(/ ]$/, ']')]).toEqual([flat, `[${flat}]`]);
});
