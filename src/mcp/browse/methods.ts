const methods = [
  'prompts/list',
  'prompts/get',
  'resources/list',
  'resources/templates/list',
  'resources/read',
] as const;

/** A request for prompts or resources. None of them changes a run. */
export type BrowseMethod = (typeof methods)[number];

export function isBrowseMethod(method: string): method is BrowseMethod {
  return methods.some((known) => known === method);
}
