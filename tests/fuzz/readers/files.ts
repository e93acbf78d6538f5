import assert from 'node:assert/strict';
import { describePlan } from '../../../machines/project/agreeing/describePlan.js';
import { loadPlan } from '../../../machines/project/plan/loadPlan.js';
import { planOf } from '../../../machines/project/plan/Plan.js';
import { ClientSettings } from '../../../src/clients/install/ClientSettings.js';
import { checkFrontmatter } from '../../../src/kit/components/checkFrontmatter.js';
import { fieldOf, readDocument } from '../../../src/kit/documents/readDocument.js';
import { readDescription } from '../../../src/kit/types/define/readDescription.js';
import { readRegistry } from '../../../src/kit/types/define/readRegistry.js';
import { readComponent } from '../../../src/kit/types/graph/readComponents.js';
import { parseJsonFile } from '../../../src/project/parseJsonFile.js';
import { parseYamlFile } from '../../../src/project/parseYamlFile.js';
import { readSettings } from '../../../src/project/readSettings.js';
import { BadFile } from '../../../src/project/readText.js';
import { findChecks } from '../../../src/scaffold/findChecks.js';
import { stepDefinitionOf } from '../../../src/steps/inertStep.js';
import { tryParseJson } from '../../../src/values/json.js';
import { sample } from '../Desk.js';

function planIn(file, path, ...samples) {
  return {
    samples: samples.map(sample),
    refusals: [Error, BadFile],
    async read(text, desk) {
      for (const folder of ['shop', 'shop/workstreams/all']) desk.write(`${folder}/plan.md`, '');
      desk.write(file, text);
      const host = { workspace: desk.folder, settings: { checks: { test: ['true'] } } };
      describePlan(planOf((await stepDefinitionOf(loadPlan).run(path, host)).file));
    },
  };
}

/** What `install` does: an entry is set and reads back, nothing else changes, and removing it leaves what there was. */
function editorOf(file, ...samples) {
  const others = (settings) => ({ ...settings.get([]), servers: { ...settings.get(['servers']), ours: undefined } });
  return {
    samples,
    refusals: [BadFile],
    read(text, desk) {
      const settings = new ClientSettings(desk.write(file, text));
      const path = ['servers', 'ours'];
      settings.get(path);
      const before = others(settings);
      for (const entry of [{ command: 'a "b"\n', args: ['c'], env: { 'D E': 'f' } }, undefined]) {
        assert.doesNotThrow(() => settings.set(path, entry));
        assert.deepEqual([settings.get(path), others(settings)], [entry, before]);
      }
    },
  };
}

export const fileReaders = {
  JSON: {
    samples: [sample('plugin.json'), '// A note\n{ "a": [1.5e3, "\\u00e9\\n", null,], /* b */ "b": {}, }'],
    refusals: [BadFile],
    read(text) {
      const strict = tryParseJson(text);
      if (strict === undefined) parseJsonFile(text, 'a.json', { uniqueKeys: true }).placeOf(['graph', 'steps', 1]);
      else assert.deepEqual(parseJsonFile(text, 'a.json').value, strict);
    },
  },

  YAML: {
    samples: [sample('chart.yaml'), 'a: &a { b: 1 }\nc:\n  <<: *a\n  ? d\n  : |\n    text\n  e: [*a, !!str 2]\n'],
    refusals: [BadFile],
    read(text) {
      const { value, placeOf } = parseYamlFile(text, 'a.yaml');
      assert.ok(placeOf(['states', 'open', 0]).line >= 1);
      // JSON is YAML too.
      const json = JSON.stringify(value ?? null);
      assert.equal(JSON.stringify(parseYamlFile(json, 'a.yaml').value), json);
    },
  },

  'the settings': {
    samples: ['{\n"checks": { "test": ["npm", "test"] },\n"secretPatterns": ["a+"], "agentArgs": { "codex": [] }\n}'],
    refusals: [BadFile],
    read(text, desk) {
      desk.write('.claude/sequencer/config.json', text);
      readSettings(desk.project);
    },
  },

  "a client's JSON": editorOf(
    'client.json',
    '// Mine\n{\n  "a": [1], // One\n  "servers": {\n    "b": { "c": 1 }, /* Two */\n  }\n}\n',
    '{"servers":{"ours":{"command":"old","args":[]},"b":2},"a":1}',
  ),

  "a client's TOML": editorOf(
    'client.toml',
    '# Mine\na = 1\n\n[servers.b] # One\nc = "d"\n\n[servers.ours]\ncommand = "old"\nenv.G = "h"\n[[list]]\ni = 1\n',
    'servers = { b = { c = 1 }, ours = { args = [\n"x",\n] } }\n',
    'servers.b.c = 1\n[other]\nd = """\ne\n"""',
  ),

  frontmatter: {
    samples: ['skill.md', 'job.md'].map(sample),
    refusals: [BadFile],
    read(text, desk) {
      const file = desk.write('sample/SKILL.md', text);
      checkFrontmatter(file, 'skill');
      checkFrontmatter(file, 'agent');
      fieldOf(readDocument(file), 'description');
      readComponent({ file, kind: 'skill' });
    },
  },

  "a skill's fields": {
    samples: [sample('skill.md').split('---\n')[1]],
    read: (text, desk) => checkFrontmatter(desk.write('sample/SKILL.md', `---\n${text}\n---\nCount.`), 'skill'),
  },

  'a plan': planIn('plan.yaml', 'plan.yaml', 'plan.yaml'),
  "TheWorkshop's job": planIn('shop/workstreams/all/jobs/one/plan.md', 'shop', 'job.md'),

  "a type's description": {
    samples: [
      sample('type.md'),
      '{ "name": "a", "format": "yaml", "properties": { "b": "int[]" }, "required": ["b"] }',
    ],
    refusals: [BadFile],
    cost: 2,
    read: (text, desk) => readDescription(desk.write('type.md', text)),
  },

  'a registry of types': {
    samples: [sample('registry.json')],
    refusals: [BadFile],
    read: (text, desk) => readRegistry(desk.write('registry/types.json', text)),
  },

  "a project's manifests": {
    samples: ['{ "packageManager": "pnpm@9", "scripts": { "test": "vitest", "lint": "x" } }', 'a := 1\ntest lint: b\n'],
    refusals: [BadFile],
    read(text, desk) {
      desk.write(text.includes('{') ? 'made/Makefile' : 'made/package.json', '');
      desk.write(text.includes('{') ? 'made/package.json' : 'made/Makefile', text);
      findChecks(`${desk.folder}/made`);
    },
  },
};
