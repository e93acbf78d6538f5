import { findBrowser } from '../../bench/browser.js';

/** Runs once, around the whole suite, so that what it says is the last thing on the screen. */
export default function needBrowser() {
  if (findBrowser()) return undefined;
  const remedy = 'Install Chromium or Chrome, or name one in STEPCHART_BROWSER.';
  if (process.env.STEPCHART_REQUIRE_BROWSER)
    throw new Error(`No browser was found for the inspector's tests. ${remedy}`);
  return () => console.warn(`\nThe inspector's browser tests were SKIPPED, because no browser was found. ${remedy}\n`);
}
