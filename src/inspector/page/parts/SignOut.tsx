import type { VNode } from 'preact';
import { forgetToken } from '../live/token.js';

export function SignOut({ name }: { name: string }): VNode {
  function signOut(): void {
    forgetToken();
    location.reload();
  }
  return (
    <>
      <span class="visitor one-line faint" title="The name of your token">
        {name}
      </span>
      <button type="button" onClick={signOut}>
        Sign out
      </button>
    </>
  );
}
