import { isRecord } from '../../../values/json.js';
import { quote } from '../../../values/text.js';
import { findWays } from '../../procedure/findWays.js';
import { type Child, ENDINGS, type Instruction, type Procedure, type Template } from '../../procedure/Procedure.js';
import { askFor } from '../../procedure/routes.js';
import {
  bullets,
  interpolate,
  literal,
  mapStrings,
  namedValues,
  paragraphs,
  showParam,
  showResult,
} from '../../procedure/template.js';
import type { Fields } from '../../source/Fields.js';
import { readCondition } from '../../source/readCondition.js';
import { readParams } from '../../source/readParams.js';
import type { Source } from '../../source/Source.js';
import { StepIds } from '../../source/StepIds.js';
import { Gates } from './Gates.js';
import { readGraph } from './readGraph.js';
import { splitProse } from './splitProse.js';

const PLACEHOLDER = /\{\{\s*(?:steps\.([^\s{}]{1,200}?)\.outputs?\.|inputs\.)?([^\s{}]+)\s*\}\}/g;

/** `page` is the Markdown beside the manifest, or the manifest itself where that is its frontmatter. */
export function readPlugin({ fields: manifest }: Source, page: Source | undefined): Procedure {
  const ids = new StepIds(manifest.get('graph').get('steps').records('{ id: plan, description: Make a plan. }'));
  const params = readParams(manifest.get('inputs'));
  const graph = readGraph(manifest, ids);
  const prose = splitProse(page, ids);
  const wanted: { state: string; field: string }[] = [];

  const template = (text: string, at?: Fields): Template =>
    interpolate(text, PLACEHOLDER, ([written, step, name = '']) => {
      const [state, param] = [step && ids.find(step), params.find((other) => other.name === name)];
      if (state) wanted.push({ state, field: name });
      const found = state ? showResult([state], name) : !step && param && showParam(param);
      if (!found) at?.warn(`holds ${quote(written)}, which is no input and no step's output. It stays text.`);
      return found || undefined;
    });
  const templateAt = (at: Fields): Template => template(at.text() ?? '', at);

  function workOf(state: string, entry: Fields): Instruction | Child {
    const [child, inputs] = [entry.get('workflow').text(), entry.get('inputs')];
    const [agent, role, form] = [
      entry.get('agent').text(),
      templateAt(entry.get('prompt_variant')),
      templateAt(entry.get('template')),
    ];
    const given = mapStrings(inputs.whole() ?? {}, (text) => template(text, inputs));
    if (!isRecord(given)) throw inputs.refusal('must map names to values.');
    const text = paragraphs(
      templateAt(entry.get('description')),
      templateAt(entry.get('prompt')),
      [role && `Your role: ${role}.`, form && `Use the template ${form}.`].filter(Boolean).join(' '),
      prose.steps.get(state),
    );
    if (child) return { kind: 'child', workflow: child, inputs: given, text };
    const title = literal(entry.get('id', 'name').requiredText());
    return {
      kind: 'instruction',
      title,
      text: paragraphs(text, bullets('Its inputs:', namedValues(given, String))),
      agent,
    };
  }

  const own = [...ids.entries].map(([name, entry]) => ({
    entry,
    step: { name, line: entry.line, work: workOf(name, entry) },
  }));
  const waysOf = findWays(graph, ({ judge }) => judge !== undefined);
  const gates = new Gates(ids, waysOf, templateAt);
  const steps = own.flatMap(({ entry, step }) => {
    const [head = step, ...rest] = gates.around(step);
    const when = readCondition(entry.get('when'), () => params, template);
    const { on, back, mustReturn } = waysOf(step.name);
    const [onward] = mustReturn ? back : on;
    return [{ ...head, when, followedBy: gates.entranceOf(onward?.to ?? ENDINGS.done) }, ...rest];
  });

  const workIn = (state: string): (Instruction | Child)[] =>
    own.filter(({ step }) => step.name === state).map(({ step }) => step.work);
  for (const { state, field } of wanted) for (const work of workIn(state)) askFor(work, field);
  const finishers = [...ids.entries.keys()].filter(
    (state) => graph.forward(state).length === 0 && !waysOf(state).mustReturn,
  );
  const outputs = readParams(manifest.get('outputs')).map(({ name, schema }) => {
    const described = { description: 'An output of the workflow.', ...schema };
    for (const work of finishers.flatMap(workIn)) askFor(work, name, described, false);
    const producers = [...finishers, ...wanted.filter(({ field }) => field === name).map(({ state }) => state)];
    return [name, showResult([...new Set(producers)], name, '')];
  });

  const said = (key: string): string[] => [
    ...new Set([page?.fields, manifest].flatMap((fields) => fields?.get(key).text() ?? [])),
  ];
  const [description, second] = said('description');
  return {
    name: said('name')[0],
    description,
    about: { ...manifest.pick('contract_version', 'sdlc_phase', 'version'), ...(second && { description: second }) },
    params,
    rules: prose.shared,
    steps,
    output: Object.fromEntries(outputs),
  };
}
