import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Icon } from './Icon.js';

const systemTheme = (): string => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');

/** The page follows the system until this is pressed, and again once it is pressed back. */
export function ThemeButton(): VNode {
  const [theme, setTheme] = useState(() => localStorage.getItem('theme') ?? '');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
    localStorage.setItem('theme', theme);
  }, [theme]);
  function toggle(): void {
    const next = (theme || systemTheme()) === 'dark' ? 'light' : 'dark';
    setTheme(next === systemTheme() ? '' : next);
  }
  return (
    <button
      type="button"
      class="bare"
      aria-label="Switch between light and dark"
      title="Light or dark"
      onClick={toggle}
    >
      <Icon name="theme" />
    </button>
  );
}
