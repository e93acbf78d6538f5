import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Hono } from 'hono';
import { pageStyleSheet } from '../../analysis/export/svg/styleSheet.js';
import { packageFolder } from '../../project/installation.js';

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6" fill="#1d5bbf"/>' +
  '<path d="M5 17.5h4.7v-5.5h4.6V6.5H19" fill="none" stroke="#fff" stroke-width="2.4" stroke-linecap="round" stroke-linejoin="round"/></svg>';

/**
 * The page and all that it loads. They are read once, so that an upgrade cannot mix two versions. Without a token, the
 * page asks for one.
 */
export function assets(token?: string): Hono {
  const built = (name: string): string => readFileSync(join(packageFolder, 'dist', 'page', name), 'utf8');
  const files: [path: string, type: string, text: string][] = [
    ['/', 'text/html', pageFor(token)],
    ['/main.js', 'text/javascript', built('main.js')],
    ['/main.css', 'text/css', `${pageStyleSheet()}\n${built('main.css')}`],
    ['/icon.svg', 'image/svg+xml', ICON],
  ];
  const app = new Hono();
  for (const [path, type, text] of files)
    app.get(path, (context) => context.body(text, 200, { 'Content-Type': `${type}; charset=utf-8` }));
  return app;
}

function pageFor(token?: string): string {
  const query = token === undefined ? '' : `?token=${token}`;
  return `<!doctype html>
<html lang="en"${token === undefined ? ' data-remote' : ''}>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Stepchart</title>
<link rel="icon" href="/icon.svg${query}">
<link rel="stylesheet" href="/main.css${query}">
<script type="module" src="/main.js${query}"></script>
<body><noscript>The inspector needs JavaScript. Without it, use stepchart list, show and history.</noscript></body>
</html>
`;
}
