import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { apiUrl, request, ServerError } from '../live/request.js';
import { forgetToken, hasToken, keepToken } from '../live/token.js';
import { Alert } from './Alert.js';
import { Empty } from './Empty.js';
import { Pending } from './Pending.js';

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
        setProblem(error instanceof ServerError && error.status === 401 ? WRONG : error.message);
        setStage('asking');
      },
    );
  }, [stage]);

  function submit(event: Event): void {
    event.preventDefault();
    // A header can carry only ASCII, and so can a token.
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
        <Alert problem={problem} />
      </Empty>
    </main>
  );
}
