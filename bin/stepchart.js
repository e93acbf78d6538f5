#!/usr/bin/env node
import { existsSync } from 'node:fs';

const main = new URL('../dist/cli.js', import.meta.url);

// Only a checkout can lack the build, and only a checkout has the script that makes it.
if (!existsSync(main)) await import(new URL('./setup.js', import.meta.url).href);
await import(main.href);
