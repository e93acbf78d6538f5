import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { apiUrl, Refusal, request } from '../live/request.js';
import { forgetToken, hasToken, keepToken } from '../live/token.js';
import { Empty, Pending } from './Empty.js';

const WRONG = 'This token is wrong, or was removed.';

/** Shows the page once the server has taken a token. The address stays, so a link to a run still leads there. */
export function SignIn({ children }: { children: VNode }): VNode {
  const [stage, setStage] = useState<'asking' | 'trying' | 'in'>(hasToken() ? 'trying' : 'asking');
  const [token, setToken] = useState('');
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    if (stage !== 'trying') return;
    request(apiUrl(['pulse'])).then(
      () => setStage('in'),
      (error) => {
        forgetToken();
        setProblem(error instanceof Refusal && error.status === 401 ? WRONG : error.message);
        setStage('asking');
      },
    );
  }, [stage]);

  function submit(event: Event): void {
    event.preventDefault();
    // A header can carry nothing else.
    if (/[^ -~]/.test(token.trim())) setProblem(WRONG);
    else {
      keepToken(token.trim());
      setStage('trying');
    }
  }

  if (stage === 'in') return children;
  if (stage === 'trying') return <Pending />;
  return (
    <main>
      <Empty title="Sign in to Stepchart">
        <p>Give a token that approves or reads. Whoever runs the server makes one with:</p>
        <code class="command">stepchart token add NAME --right approve</code>
        <form class="sign-in" onSubmit={submit}>
          <input
            type="password"
            aria-label="Token"
            placeholder="stepchart_…"
            autocomplete="current-password"
            required
            value={token}
            onInput={({ currentTarget }) => setToken(currentTarget.value)}
          />
          <button type="submit" class="primary">
            Sign in
          </button>
        </form>
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
      </Empty>
    </main>
  );
}

export function SignOut({ name }: { name: string }): VNode {
  function signOut(): void {
    forgetToken();
    location.reload();
  }
  return (
    <>
      <span class="visitor faint" title="The name of your token">
        {name}
      </span>
      <button type="button" onClick={signOut}>
        Sign out
      </button>
    </>
  );
}
