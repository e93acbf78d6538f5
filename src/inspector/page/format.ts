/** A project is known by a name or a folder, whose last part is enough beside its tooltip. */
export function projectName(project: string): string {
  return project.split(/[\\/]/).findLast(Boolean) ?? project;
}

export function shortId(id: string): string {
  return id.slice(0, 8);
}

/** The last part of a state's path, in which a name's own dots are escaped. */
export function ownName(state: string): string {
  return (state.match(/(?:\\.|[^.])+/gs)?.at(-1) ?? '').replace(/\\(.)/gs, '$1');
}
