import type { Diagram } from './diagram/Diagram.js';
import { type GraphNode, graphOf, markerText } from './diagram/graphOf.js';

export function mermaidOf(diagram: Diagram): string {
  const { root, links } = graphOf(diagram);

  function declare(node: GraphNode): string[] {
    const { id, role, state } = node;
    if (role === 'initial') return links.filter(({ from }) => from === node).map(({ to }) => `[*] --> ${to.id}`);
    if (role !== 'state') return [`state "(${markerText[role]})" as ${id}`];
    const notes = state.notes.filter(({ kind }) => kind !== 'parallel' && kind !== 'final').map(({ text }) => text);
    if (node.children.length > 0) {
      // Mermaid allows a state with children one line of text.
      const title = notes.length > 0 ? `${state.name} (${notes.join(', ')})` : state.name;
      return [`state "${escapeMermaid(title)}" as ${id} {`, ...indent(contentOf(node)), '}'];
    }
    return [
      `state "${escapeMermaid(state.name)}" as ${id}`,
      ...notes.map((note) => `${id} : ${escapeMermaid(note)}`),
      ...(state.type === 'final' || state.type === 'abort' ? [`${id} --> [*]`] : []),
    ];
  }

  function contentOf({ state, children }: GraphNode): string[] {
    if (state.type === 'parallel')
      return children.flatMap((child, index) => [...(index ? ['--'] : []), ...declare(child)]);
    const isInitial = ({ role }: GraphNode): number => Number(role === 'initial');
    return children.toSorted((a, b) => isInitial(a) - isInitial(b)).flatMap(declare);
  }

  const needsBox = root.state.type !== 'compound' || root.state.notes.length > 0;
  // Mermaid moves a state into any other in which an arrow names it, so all arrows stand at the top level.
  const arrows = links.flatMap(({ from, to, edge }) =>
    edge ? `${from.id} --> ${to.id} : ${escapeMermaid(edge.label)}` : [],
  );
  return ['stateDiagram-v2', ...indent([...(needsBox ? declare(root) : contentOf(root)), ...arrows])].join('\n');
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Writes as an entity all that Mermaid, Markdown or HTML could act on. `direction LR` is a statement even in quotes. */
function escapeMermaid(text: string): string {
  const line = text.replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ').trim() || '\u00a0';
  const special =
    /[^\p{L}\p{N}\p{M} ,.?/'_-]|(?<![a-z\d])_|_(?![a-z\d])|(?<=direction) |(?<=^\d*)[.-]|-(?=-)|(?<=www)\./giu;
  return line.replace(special, (character) => `#${character.codePointAt(0)};`);
}
