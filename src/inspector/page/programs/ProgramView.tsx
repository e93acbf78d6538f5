import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { PlacedProblem, ProgramPage, Scope } from '../../api.js';
import { linkTo, linkWith } from '../address.js';
import { Chart } from '../chart/Chart.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { Icon } from '../parts/Icon.js';
import { LongText } from '../parts/LongText.js';
import { Pending } from '../parts/Pending.js';
import { Params } from './Params.js';

export function ProgramView({ name, query }: { name: string; query: URLSearchParams }): VNode {
  const [inside, state] = [query.getAll('in'), query.get('state')];
  const scope = useData<Scope>(apiUrl(['programs', name, 'scope'], { in: inside }));
  const { data: program, problem } = useData<ProgramPage>(apiUrl(['programs', name]));
  // A file is often saved half-written. Its last good chart then stays, greyed.
  const lastGood = useRef(scope);
  if (scope.data) lastGood.current = scope;
  const shown = lastGood.current.url === scope.url ? lastGood.current : scope;
  if (!program) return <Pending problem={problem} />;

  // Errors sort last, so that they win over a warning on the same state.
  const flagged = new Map(
    program.problems
      .toSorted((a, b) => b.severity.localeCompare(a.severity))
      .flatMap(({ place, severity }) =>
        place?.in.join('/') === inside.join('/') ? [[place.state, severity] as const] : [],
      ),
  );
  return (
    <div class="screen">
      <header class="head">
        <div class="about">
          <div class="title">
            <h1>{name}</h1>
            <span class="one-line subject" title={program.description}>
              {program.description}
            </span>
          </div>
          <ul class="facts">
            <li>{program.scope}</li>
            <li>
              <code>{program.file}</code>
            </li>
          </ul>
        </div>
        <div class="buttons">
          <a class="button" href={linkTo(['runs'], { program: name })}>
            Its runs
          </a>
          <a class="button" href={linkTo(['stats'], { program: name })}>
            Its stats
          </a>
        </div>
      </header>
      <div class="split">
        <div class={scope.problem ? 'stage is-stale' : 'stage'}>
          <Chart name={name} inside={inside} scope={shown} flagged={flagged} focus={state ? [state] : undefined} />
        </div>
        <aside class="side">
          <section aria-label="Findings">
            <h2>Findings of check</h2>
            {program.problems.map((finding, index) => (
              <Finding key={index} finding={finding} />
            ))}
            {program.problems.length === 0 && (
              <p class="good">
                <Icon name="final" /> No problems.
              </p>
            )}
          </section>
          {program.loads && <Params name={name} schema={program.params} />}
        </aside>
      </div>
    </div>
  );
}

function Finding({
  finding: { severity, code, message, state, place, file, line },
}: {
  finding: PlacedProblem;
}): VNode {
  return (
    <div class={`card step of-${severity}`}>
      <header>
        <Icon name={severity === 'error' ? 'abort' : 'warning'} />
        <strong>{code}</strong>
        {place && (
          <a class="one-line" href={linkWith(place)}>
            <code>{state}</code>
          </a>
        )}
        <span class="faint" title={file}>
          {file?.split(/[\\/]/).at(-1)}
          {line && `:${line}`}
        </span>
      </header>
      <LongText text={message} />
    </div>
  );
}
