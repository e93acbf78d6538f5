import type { VNode } from 'preact';
import type { Overview } from '../../api.js';
import { currentAddress } from '../address.js';
import { projectName } from '../format.js';
import { Filter } from './Filter.js';

/** The projects and programs that have runs. */
export function PlaceFilters({ counts }: Pick<Overview, 'counts'>): VNode {
  const chosen = currentAddress().query.get('project');
  const projects = [...new Set(counts.map(({ project }) => project))].sort();
  const programs = new Set(counts.flatMap(({ project, program }) => (!chosen || project === chosen ? program : [])));
  const nameOf = (project: string): string =>
    projects.filter((other) => projectName(other) === projectName(project)).length > 1 ? project : projectName(project);
  return (
    <>
      <Filter name="project" label="Project" all="All projects" options={projects.map((one) => [one, nameOf(one)])} />
      <Filter
        name="program"
        label="Program"
        all="All programs"
        options={[...programs].sort().map((one) => [one, one])}
      />
    </>
  );
}
