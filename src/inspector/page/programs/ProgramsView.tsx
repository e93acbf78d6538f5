import type { VNode } from 'preact';
import type { ProgramLine } from '../../api.js';
import { linkTo } from '../address.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { Icon } from '../parts/Icon.js';
import { Pending } from '../parts/Pending.js';
import { ProgramView } from './ProgramView.js';

const SCOPES = { project: 'This project', user: 'Yours', environment: 'From the environment', bundled: 'Bundled' };

export function ProgramsView({ name, query }: { name?: string; query: URLSearchParams }): VNode {
  return name === undefined ? <ProgramList /> : <ProgramView key={name} name={name} query={query} />;
}

function ProgramList(): VNode {
  const { data, problem } = useData<ProgramLine[]>(apiUrl(['programs']));
  if (!data) return <Pending problem={problem} />;
  return (
    <div class="sheet">
      <div class="toolbar">
        <h1>
          Programs <span class="faint">{data.length}</span>
        </h1>
      </div>
      {Object.entries(SCOPES).map(([scope, title]) => {
        const programs = data.filter((program) => program.scope === scope);
        if (programs.length === 0 && scope !== 'project') return null;
        return (
          <section key={scope}>
            <h2>{title}</h2>
            {programs.length === 0 && (
              <p class="faint">
                None yet. Write one with <code>stepchart new NAME</code>, and watch it take shape here as you save.
              </p>
            )}
            <ul class="tiles">
              {programs.map(({ name, description, file, loads }) => (
                <li key={name} class="card">
                  <a class="whole-row" href={linkTo(['programs', name])} title={file}>
                    {name}
                  </a>
                  {loads ? (
                    <p class="few-lines faint">{description}</p>
                  ) : (
                    <p class="bad">
                      <Icon name="warning" /> Its file does not load.
                    </p>
                  )}
                </li>
              ))}
            </ul>
          </section>
        );
      })}
    </div>
  );
}
