import { render } from 'preact';
import { App } from './App.js';
import { isRemote } from './live/token.js';
import { SignIn } from './parts/SignIn.js';

render(
  isRemote ? (
    <SignIn>
      <App />
    </SignIn>
  ) : (
    <App />
  ),
  document.body,
);
