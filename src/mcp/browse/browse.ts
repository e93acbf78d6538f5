import type { Service } from '../../runs/Service.js';
import { isRecord } from '../../values/json.js';
import { StepchartError } from '../../values/StepchartError.js';
import type { BrowseMethod } from './methods.js';
import { getPrompt, listPrompts } from './prompts.js';
import { listResources, readResource, resourceTemplates } from './resources.js';

export async function browse(service: Service, method: BrowseMethod, params: Record<string, unknown>): Promise<object> {
  const text = (key: string): string => {
    if (typeof params[key] === 'string') return params[key];
    throw new StepchartError('InvalidArgument', `${method} needs a ${key}, as text.`);
  };
  switch (method) {
    case 'prompts/list':
      return { prompts: await listPrompts(service.catalog) };
    case 'prompts/get':
      return getPrompt(service.catalog, text('name'), isRecord(params.arguments) ? params.arguments : {});
    case 'resources/list':
      return { resources: await listResources(service) };
    case 'resources/templates/list':
      return { resourceTemplates };
    case 'resources/read':
      return { contents: [await readResource(service, text('uri'))] };
  }
}
