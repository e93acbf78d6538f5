import type { Ways } from '../../procedure/findWays.js';
import type { Instruction, Step, Template } from '../../procedure/Procedure.js';
import { firstAsDefault, type Option, returnsTo } from '../../procedure/routes.js';
import { bullets, literal, paragraphs, variable } from '../../procedure/template.js';
import { FINISH, wire } from '../../procedure/wire.js';
import type { Fields } from '../../source/Fields.js';
import type { StepIds } from '../../source/StepIds.js';
import { comesBefore } from './comesBefore.js';
import { isJudged, type Transition } from './readGraph.js';

interface Gate {
  readonly name: string;
  readonly type: string;
  readonly at: Fields;
  readonly isBefore: boolean;
}

/** Puts each step's gate before or after it, and leads the two on. */
export class Gates {
  readonly #gates = new Map<string, Gate>();

  constructor(
    readonly ids: StepIds,
    readonly waysOf: (state: string) => Ways<Transition>,
    readonly templateAt: (at: Fields) => Template,
  ) {
    for (const [index, [state, entry]] of [...ids.entries].entries()) {
      const at = entry.get('gate');
      const type = (typeof at.value === 'object' ? at.get('type') : at).text()?.toLowerCase() ?? 'review';
      if (!at.exists || ['none', 'false'].includes(type)) continue;
      const isBefore = comesBefore({ type, prompt: at.get('prompt').text() ?? '' }, state, waysOf(state), index === 0);
      at.warn(`does not say when it is asked. It is put ${isBefore ? 'before' : 'after'} its step.`);
      const verb = type === 'choose' || type === 'input' ? type : 'approve';
      this.#gates.set(state, { name: ids.names.state(`${verb} ${state}`), type, at, isBefore });
    }
  }

  /** The state in which a step begins. */
  entranceOf(state: string): string {
    const gate = this.#gates.get(state);
    return gate?.isBefore ? gate.name : state;
  }

  around(step: Step): Step[] {
    const option = ({ to, reasoning }: Transition, usual: string): Option => ({
      to: this.entranceOf(to),
      label: to,
      meaning: literal(reasoning ?? `${usual} ${to}`),
    });
    const edges = this.waysOf(step.name);
    const on = edges.on.map((edge) => option(edge, 'go on to'));
    const back = edges.back.map((edge) => ({ ...option(edge, 'go back to'), bound: returnsTo(edge.to) }));
    // A judge with one candidate decides whether the run goes on at all.
    if (on.length === 1 && back.length === 0 && isJudged(edges.on[0])) on.push(FINISH);
    const ways = { on, back, mustReturn: edges.mustReturn };
    const options = [...(on.length > 0 || ways.mustReturn ? on : [FINISH]), ...back];
    const gate = this.#gates.get(step.name);
    const isChild = step.work.kind === 'child';
    if (gate && !gate.isBefore && options.length > 1 && (gate.type === 'choose' || (isChild && on.length > 1))) {
      return this.#choosing(step, gate, options);
    }
    const approval = gate ? [{ ...this.#approval(step, gate), onFailure: back[0] && [back[0]] }] : [];
    if (gate && !gate.isBefore) return wire(step, approval, ways);
    const before = approval.map((asking) => ({ ...asking, next: [{ to: step.name }] }));
    if (!isChild || options.length < 2) return [...before, ...wire(step, [], ways)];
    // A child gives only its summary, so the choice is a step of its own.
    const work: Instruction = { kind: 'instruction', title: `After ${step.name}`, text: 'Look at the results so far.' };
    const judging: Step = { name: this.ids.names.state(`after ${step.name}`), line: step.line, work };
    return [...before, { ...step, next: [{ to: judging.name }] }, ...wire(judging, [], ways)];
  }

  #choosing(step: Step, gate: Gate, options: readonly Option[]): Step[] {
    const asking = this.#approval(step, gate, options);
    const chosen = variable('steps', gate.name, 'choice');
    const next = firstAsDefault(options.map((option) => ({ ...option, guard: `${chosen} == '${option.label}'` })));
    return [
      { ...step, next: [{ to: gate.name }] },
      { ...asking, next },
    ];
  }

  #approval(step: Step, { name, type, at }: Gate, ways: readonly Option[] = []): Step {
    const listed = ways.length > 0 ? [] : at.get('options', 'choices').items();
    const choices = [...ways.map(({ label }) => label), ...listed.map(this.templateAt)];
    const text = paragraphs(
      this.templateAt(at.get('prompt')) || `Approve the step ${step.name}?`,
      bullets(
        'The choices:',
        ways.map(({ label, meaning }) => `${label}: ${meaning}`),
      ),
      ['input', 'choose'].includes(type) && choices.length === 0 && 'Approve, and give your answer as the note.',
    );
    return {
      name,
      line: at.line,
      work: { kind: 'approval', text, choices: choices.length > 0 ? [...new Set(choices)] : undefined },
    };
  }
}
