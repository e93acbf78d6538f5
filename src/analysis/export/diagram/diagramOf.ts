import { fieldsOf, isRecord } from '../../../values/json.js';
import { commandLine } from '../../../values/shellWord.js';
import { asText } from '../../../values/text.js';
import { writtenInvoke } from '../../written/writtenInvoke.js';
import { writtenName } from '../../written/writtenName.js';
import { type ActorKind, actorKindOf, itemLogicOf } from '../actorKindOf.js';
import type { Exportable } from '../Exportable.js';
import { listOf } from '../listOf.js';
import { type Structure, structureOf } from '../structureOf.js';
import { ChartNode } from './ChartNode.js';
import type { Diagram, DiagramEdge, DiagramState, Note } from './Diagram.js';
import { labelledTransitionsOf } from './labelledTransitionsOf.js';

const DATA_STEPS: readonly ActorKind[] = ['instruction', 'command', 'approval', 'fanOut', 'program'];

/** What the author drew: a data chart's own source, or the structure of a machine that was written as code. */
export function diagramOf({ name, source, bundle }: Exportable): Diagram {
  const code = source ? undefined : structureOf(bundle.machine);
  const edges: DiagramEdge[] = [];

  function stateOf(node: ChartNode): DiagramState {
    const { config, path } = node;
    const type = typeOf(node);
    const transitions = labelledTransitionsOf(node, code?.inlineGuards);
    if (type === 'history')
      transitions.push({ kind: 'default', label: 'default', targets: listOf(config.target).map(writtenName) });
    const internal: Note[] = [];
    for (const { kind, label, targets } of transitions) {
      const found = targets.flatMap((target) => node.resolve(target) ?? []);
      edges.push(...found.map((target) => ({ source: path, target: target.path, kind, label })));
      if (found.length === 0 && kind !== 'default') internal.push({ kind: 'internal', text: label });
    }
    const steps = listOf(config.invoke).map((invoke) => stepNote(invoke, code));
    return {
      path,
      name: node.key,
      type,
      description: typeof config.description === 'string' ? config.description : '',
      notes: [...typeNotes(type, node), ...steps, ...listOf(fieldsOf(config.meta).requires).map(gateNote), ...internal],
      initial: type === 'compound' ? initialOf(node)?.path : undefined,
      children: node.children.map(stateOf),
    };
  }

  return { name, root: stateOf(new ChartNode(name, source?.chart ?? code?.chart)), edges };
}

function typeOf({ config, children, parent }: ChartNode): DiagramState['type'] {
  if (children.length > 0) return config.type === 'parallel' || config.parallel === true ? 'parallel' : 'compound';
  if (config.type === 'history' || config.history) return 'history';
  if (config.type !== 'final') return 'atomic';
  // Only a top-level final state ends the run, so the tag means nothing on another.
  return !parent?.parent && listOf(config.tags).includes('abort') ? 'abort' : 'final';
}

function initialOf(node: ChartNode): ChartNode | undefined {
  const { initial } = node.config;
  const target = isRecord(initial) ? initial.target : initial;
  // A drawing that names no initial state begins in its first.
  if (target == null || target === '') return node.children.find((child) => typeOf(child) !== 'history');
  const name = writtenName(listOf(target)[0]);
  return node.children.find(({ key, id }) => [key, `.${key}`, `#${id}`].includes(name));
}

function typeNotes(type: DiagramState['type'], { config }: ChartNode): Note[] {
  if (type === 'atomic' || type === 'compound') return [];
  return [{ kind: type, text: type === 'history' && config.history === 'deep' ? 'deep history' : type }];
}

function stepNote(invoke: unknown, code: Structure | undefined): Note {
  const { src: name, input } = writtenInvoke(invoke);
  const logic = code?.actors.get(name);
  // A data chart asks the agent to stand in for an actor that is not a step.
  const kind = code ? actorKindOf(logic) : (DATA_STEPS.find((step) => step === name) ?? 'instruction');
  const { check, argv, name: program } = input;
  const item = logic && itemLogicOf(logic);
  const subject = kind === 'command' ? (check ?? commandLine(listOf(argv).map(asText))) : kind === 'program' && program;
  const detail = (typeof subject === 'string' && subject) || (name === kind || name.startsWith('inline:') ? '' : name);
  const title = item ? `fanOut of ${actorKindOf(item)}s` : kind;
  return { kind, text: detail ? `${title}: ${detail}` : title };
}

function gateNote(requirement: unknown): Note {
  const { step, since } = isRecord(requirement) ? requirement : fieldsOf({ step: requirement });
  return { kind: 'gate', text: `requires ${step}${since === undefined ? '' : ` since ${since}`}` };
}
