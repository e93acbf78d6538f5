import { unescape as decode } from 'node:querystring';
import type { Resource, ResourceTemplate, TextResourceContents } from '@modelcontextprotocol/sdk/types.js';
import type { CoreService } from '../../runs/CoreService.js';
import { list } from '../../runs/list.js';
import { resolveId } from '../../runs/resolveId.js';
import type { Service } from '../../runs/Service.js';
import { limits, mebibytes } from '../../values/limits.js';
import { hasCode, StepchartError } from '../../values/StepchartError.js';
import { messageOf, quote } from '../../values/text.js';

const diagram = {
  name: 'diagram',
  uriTemplate: 'stepchart://programs/{name}/diagram',
  description: "A program's states and transitions, in Mermaid",
  mimeType: 'text/vnd.mermaid',
  read: diagramOf,
};
const history = {
  name: 'history',
  uriTemplate: 'stepchart://runs/{id}/history',
  description: "A run's journal: all that was asked and answered, in order",
  mimeType: 'application/json',
  read: historyOf,
};
const kinds = [diagram, history];
const VARIABLE = /\{\w+\}/;

export const resourceTemplates: ResourceTemplate[] = kinds.map(({ read: _, ...template }) => template);

/** Every program, and this project's newest unclosed runs. The templates lead to any other. */
export async function listResources(service: Service): Promise<Resource[]> {
  const { programs } = await service.catalog.list();
  const runs = await list(service).catch((error) => service.log(`The runs are not listed: ${messageOf(error)}`));
  const resource = ({ uriTemplate, description, mimeType }: typeof diagram, key: string, name: string): Resource => ({
    uri: uriTemplate.replace(VARIABLE, encodeURIComponent(key.replace(/\p{Cs}/gu, ''))),
    name,
    description,
    mimeType,
  });
  return [
    ...programs.map(({ name }) => resource(diagram, name, `Diagram of ${name}`)),
    ...(runs?.instances ?? []).map(({ instance_id: id, program }) =>
      resource(history, id, `History of ${program} ${id}`),
    ),
  ];
}

export async function readResource(service: Service, uri: string): Promise<TextResourceContents> {
  for (const { uriTemplate, mimeType, read } of kinds) {
    const key = new RegExp(`^${uriTemplate.replace(VARIABLE, '([^/]+)')}$`).exec(uri)?.[1];
    if (key) return { uri, mimeType, text: await read(service, decode(key)) };
  }
  const forms = kinds.map(({ uriTemplate }) => uriTemplate).join(' and ');
  throw new StepchartError('NotFound', `There is no resource ${quote(uri)}. Their addresses are ${forms}.`);
}

async function diagramOf({ catalog }: Service, name: string): Promise<string> {
  const program = await catalog.find(name).catch((error) => {
    throw hasCode(error, 'ProgramNotFound') ? new StepchartError('NotFound', error.message) : error;
  });
  return (await import('../../analysis/export/exportAs.js')).exportAs('mermaid', program);
}

async function historyOf(service: Service & Pick<CoreService, 'remote'>, prefix: string): Promise<string> {
  const id = await resolveId(service, prefix);
  const entries: string[] = [];
  let bytes = 0;
  const { remote } = service;
  const { maskedHistory } = await import('./maskedHistory.js');
  for await (const entry of maskedHistory(service, id, remote)) {
    const text = JSON.stringify(entry);
    entries.push(text);
    bytes += Buffer.byteLength(text);
    if (bytes > limits.payloadBytes) {
      const cause = `The history of run ${id} is over ${mebibytes(limits.payloadBytes)}.`;
      throw new StepchartError(
        'TooLarge',
        `${cause} Write it to a file${remote ? ', on the server,' : ''} with: stepchart history ${id} --json`,
      );
    }
  }
  return `[${entries.join(',\n')}]`;
}
