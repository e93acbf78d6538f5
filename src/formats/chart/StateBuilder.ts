import type { JsonObject } from '../../values/json.js';
import type { Names } from '../procedure/Names.js';
import { ENDINGS, type Instruction, NEXT, type Route, type Step, type Template } from '../procedure/Procedure.js';
import { literal, paragraphs, variable } from '../procedure/template.js';
import { type Resolved, resolveSteps } from './resolveSteps.js';
import type { Note, SharedValues } from './SharedValues.js';
import { schemaOf } from './schemaOf.js';

const SUMMARY = { type: 'string', description: 'What was done and found, as far as later steps need it.' };
const VERDICT = schemaOf([{ name: 'holds', schema: { type: 'boolean' }, required: true }]);
const RESULTS = '{{ context.results }}';

/** Makes the state of each step. */
export class StateBuilder {
  constructor(
    readonly shared: SharedValues,
    readonly names: Names,
  ) {}

  statesOf(steps: readonly Resolved[]): Record<string, object> {
    return Object.fromEntries(steps.map((step) => [step.name, this.#stateOf(step)]));
  }

  #stateOf(step: Resolved): object {
    const { work } = step;
    const invoke = (src: string, input: object, done: Note | undefined, failed: Note): object => ({
      invoke: {
        src,
        input,
        onDone: this.#transitions(step, step.next, done),
        onError: this.#transitions(step, step.onFailure, failed),
      },
    });
    switch (work.kind) {
      case 'decision':
        return { always: this.#transitions(step, step.next) };
      case 'parallel': {
        const regions = work.tracks.map((track) => [this.names.unique(`${track.name}-track`), this.#regionOf(track)]);
        return { type: 'parallel', states: Object.fromEntries(regions), onDone: this.#transitions(step, step.next) };
      }
      case 'instruction':
        return invoke(
          'instruction',
          {
            agent: work.agent && literal(work.agent),
            text: withBriefing(`## ${work.title}`, work.text),
            schema: this.#resultOf(work),
          },
          'noteResult',
          'noteFailure',
        );
      case 'question': {
        const text = withBriefing('## Does this hold?', work.text, 'Only find out. Change nothing.');
        return invoke('instruction', { text, schema: this.shared.alias('verdict', VERDICT) }, undefined, 'noteFailure');
      }
      case 'approval':
        return invoke(
          'approval',
          { text: `${paragraphs(work.text, RESULTS)}\n`, choices: work.choices },
          'noteApproval',
          'noteRejection',
        );
      case 'command':
        return invoke(
          'command',
          { argv: work.argv, timeoutSeconds: work.timeoutSeconds },
          'noteCommand',
          'noteCommandFailure',
        );
      case 'child':
        return {
          description: work.text || undefined,
          ...invoke('program', { name: work.workflow, params: work.inputs }, 'noteProgram', 'noteFailure'),
        };
    }
  }

  #regionOf(track: Step): object {
    const end = track.name === 'finished' ? 'ended' : 'finished';
    const steps = resolveSteps([{ ...track, next: undefined, onFailure: [{ to: NEXT }] }], this.names, end);
    return { initial: steps[0]?.name, states: { ...this.statesOf(steps), [end]: { type: 'final' } } };
  }

  #resultOf({ fields = [] }: Instruction): object {
    const withSummary = (summary: JsonObject): JsonObject =>
      schemaOf([{ name: 'summary', schema: summary, required: true }, ...fields]);
    return fields.length > 0 ? withSummary({ type: 'string' }) : this.shared.alias('result', withSummary(SUMMARY));
  }

  #transitions(step: Step, routes: readonly Route[], note?: Note): unknown {
    const transition = (target: string, guard: string | undefined, counter?: string): object => {
      const actions = [note && this.shared.note(note), counter && this.shared.count(counter)].filter(Boolean);
      return {
        guard,
        target,
        reenter: target === step.name || undefined,
        actions: actions.length > 1 ? actions : actions[0],
      };
    };
    const transitions = routes.flatMap(({ to, guard, bound }) => {
      if (!bound) return transition(to, guard);
      const { counter, times, otherwise = ENDINGS.outOfRounds } = bound;
      // Liquid groups from the right, so the count comes first.
      const mayRepeat = [`${variable('context', counter)} < ${times}`, guard].filter(Boolean).join(' and ');
      return [transition(to, mayRepeat, counter), ...(otherwise === NEXT ? [] : [transition(otherwise, guard)])];
    });
    if (transitions.length > 1) return transitions;
    return note || routes[0]?.to === step.name ? transitions[0] : routes[0]?.to;
  }
}

/** Its reader may remember nothing, so each instruction has the briefing and the results. */
function withBriefing(...parts: readonly Template[]): Template {
  return `${paragraphs(...parts, `{{ context.briefing }}\n${RESULTS}`)}\n`;
}
