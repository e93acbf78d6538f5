import type { Host } from 'stepchart';
import { bullets, oneLine, paragraphs } from '../../shared/text.js';
import { fieldsOf } from '../components/chart.js';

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
