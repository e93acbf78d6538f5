const KEY = 'token';

/** Whether `serve --http` serves the page. Its tokens last, so they stay out of addresses, which proxies and browsers keep. */
export const isRemote = 'remote' in document.documentElement.dataset;

export const tokenInAddress = isRemote ? undefined : new URLSearchParams(location.search).get(KEY);

export function credentials(): Record<string, string> {
  return hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem(KEY)}` } : {};
}

export function hasToken(): boolean {
  return isRemote && sessionStorage.getItem(KEY) !== null;
}

/** It is kept until the tab is closed. */
export function keepToken(token: string): void {
  sessionStorage.setItem(KEY, token);
}

export function forgetToken(): void {
  sessionStorage.removeItem(KEY);
}
