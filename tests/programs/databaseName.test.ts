import { expect, it } from 'vitest';
import { withoutSecrets } from '../../src/project/withoutSecrets.js';

it.each([
  ['postgres://ada:hunter2@db.example/runs?sslmode=require', 'postgres://db.example/runs'],
  ['postgres://ada:hun?t@er2@db.example/runs', 'postgres://db.example/runs'],
  ['postgres://db.example/runs?password=hunter2', 'postgres://db.example/runs'],
  ['postgres://db.example/runs?password=hun@ter2', 'postgres://…'],
  ['postgres://db.example/runs?user=ada@example&password=hunter2', 'postgres://…'],
])('names the database at %s without any part of its password', (url, name) => {
  expect(withoutSecrets(url)).toBe(name);
});
