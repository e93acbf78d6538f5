import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Overview } from '../api.js';
import { type Address, linkTo, useAddress } from './address.js';
import { shortId } from './format.js';
import { apiUrl } from './live/request.js';
import { isRemote } from './live/token.js';
import { type Connection, useConnection } from './live/useConnection.js';
import { Revision, useData } from './live/useData.js';
import { Empty } from './parts/Empty.js';
import { Icon } from './parts/Icon.js';
import { Pending } from './parts/Pending.js';
import { SignOut } from './parts/SignOut.js';
import { ThemeButton } from './parts/ThemeButton.js';
import { ProgramsView } from './programs/ProgramsView.js';
import { RunView } from './run/RunView.js';
import { RunsView } from './runs/RunsView.js';
import { StatelyView } from './stately/StatelyView.js';
import { StatsView } from './stats/StatsView.js';

const SECTIONS = { runs: 'Runs', programs: 'Programs', stats: 'Stats' };
const BANNERS = {
  lost: `The connection to ${isRemote ? 'the server' : 'stepchart inspect'} is lost, so this may be out of date. Trying again…`,
  replaced: isRemote
    ? 'Your token was removed. Sign out, and in again with another.'
    : 'The connection is lost: stepchart inspect was started again. Open the new address that it printed.',
};

export function App(): VNode {
  const address = useAddress();
  const { pulse, state } = useConnection(address.path[0] === 'programs');
  return (
    <Revision.Provider value={`${pulse.runs} ${pulse.files} ${state}`}>
      <Frame address={address} state={state} />
    </Revision.Provider>
  );
}

function Frame({ address, state }: { address: Address; state: Connection['state'] }): VNode {
  const { data: overview, problem } = useData<Overview>(apiUrl(['overview']));
  const [section = 'runs', name] = address.path;
  const waiting = overview?.counts.reduce((sum, { awaitsPerson, count }) => sum + (awaitsPerson ? count : 0), 0) ?? 0;
  useEffect(() => {
    const view = name === undefined ? section : section === 'runs' ? shortId(name) : name;
    const mark = state === 'live' ? waiting : 'offline';
    document.title = `${mark ? `(${mark}) ` : ''}${view} · Stepchart`;
  }, [waiting, section, name, state]);
  return (
    <>
      <header class="top">
        <a class="brand" href="#/runs">
          <img src={document.querySelector<HTMLLinkElement>('link[rel=icon]')?.href} alt="" />
          <span>Stepchart</span>
        </a>
        <nav aria-label="Sections">
          {Object.entries(SECTIONS).map(([key, title]) => (
            <a key={key} href={linkTo([key])} aria-current={key === section ? 'page' : undefined}>
              {title}
              {key === 'runs' && waiting > 0 && (
                <span class="count" title="Runs that wait for a person">
                  {waiting}
                </span>
              )}
            </a>
          ))}
        </nav>
        {overview?.reveals && <span class="flag">Secrets shown</span>}
        <span class={`pulse ${state === 'live' ? 'is-live' : 'is-lost'}`}>{state === 'live' ? 'Live' : 'Offline'}</span>
        {overview?.visitor && <SignOut name={overview.visitor} />}
        <ThemeButton />
      </header>
      {state !== 'live' && (
        <p class="banner" role="alert">
          <Icon name="warning" />
          {BANNERS[state]}
        </p>
      )}
      {overview?.problem && (
        <p class="banner" role="alert">
          <Icon name="warning" />
          All text is masked until this is fixed. {overview.problem}
        </p>
      )}
      <main>{overview ? <View address={address} overview={overview} /> : <Pending problem={problem} />}</main>
    </>
  );
}

function View({ address: { path, query }, overview }: { address: Address; overview: Overview }): VNode {
  const [section = 'runs', name, aspect] = path;
  if (section === 'runs' && name === undefined) return <RunsView query={query} overview={overview} />;
  if (section === 'runs' && name !== undefined) {
    if (aspect === 'stately')
      return <StatelyView key={name} id={name} isAllowed={overview.stately} reveals={overview.reveals} />;
    return <RunView key={name} id={name} query={query} overview={overview} />;
  }
  if (section === 'programs') return <ProgramsView name={name} query={query} />;
  if (section === 'stats') return <StatsView query={query} overview={overview} />;
  return (
    <Empty title="There is no such page">
      <a href="#/runs">Go to the runs</a>
    </Empty>
  );
}
