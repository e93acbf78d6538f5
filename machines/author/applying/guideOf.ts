import type { Host } from 'stepchart';
import { bullets, oneLine, paragraphs } from '../../shared/text.js';

type Details = Awaited<ReturnType<Host['readProgram']>>;

/** A page for people, made from the chart alone. */
export function guideOf({ name, description, chart, diagram }: Details): string {
  const { properties, required } = fieldsOf(fieldsOf(fieldsOf(chart).meta).params);
  const params = Object.entries(fieldsOf(properties)).map(([key, schema]) => {
    const { description, default: usual } = fieldsOf(schema);
    const isRequired = [required].flat().includes(key);
    const need = isRequired ? 'required' : usual === undefined ? 'optional' : `default ${JSON.stringify(usual)}`;
    return { key, isRequired, line: oneLine(`\`${key}\` (${need})${description ? `: ${description}` : ''}`) };
  });
  const flags = params.filter(({ isRequired }) => isRequired).map(({ key }) => ` --param ${key}=…`);
  const page = paragraphs(
    `# ${name}`,
    '<!-- Made from the chart by the author program, which writes it anew with each update. -->',
    oneLine(description),
    `    ${oneLine(`stepchart start ${name}${flags.join('')}`)}`,
    bullets(
      '## Params\n',
      params.map(({ line }) => line),
    ),
    `## States\n\n\`\`\`mermaid\n${diagram}\n\`\`\``,
  );
  return `${page}\n`;
}

/** The input of every command step in a chart, wherever it stands, as it is written. */
export function namedCommands(chart: unknown): string[] {
  return [
    ...new Set(
      nodesOf(chart).flatMap(({ src, input, each, items }) => {
        if (each === 'command') return `each of ${JSON.stringify(items)}`;
        const { argv, check } = fieldsOf(input);
        return src === 'command' || (src && (argv || check)) ? JSON.stringify(input ?? 'computed') : [];
      }),
    ),
  ].map(oneLine);
}

/** Whether a chart has a step that runs the program of this name. */
export function runsProgram(chart: unknown, name: string): boolean {
  return nodesOf(chart).some(({ src, input }) => src && fieldsOf(input).name === name);
}

function nodesOf(value: unknown): Record<string, unknown>[] {
  return typeof value === 'object' && value ? [fieldsOf(value), ...Object.values(value).flatMap(nodesOf)] : [];
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' ? { ...value } : {};
}
