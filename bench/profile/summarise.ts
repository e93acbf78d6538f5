import { readFileSync } from 'node:fs';
import type { Profiler, Runtime } from 'node:inspector';
import { fileURLToPath } from 'node:url';

/** The first that fits a frame's source names its share. A frame that none fits counts for its caller. */
const SHARES: readonly (readonly [RegExp, string])[] = [
  [/^\(garbage collector\)/, 'Garbage collection'],
  [/^node:internal\/modules\//, 'Loading modules'],
  [/^persistence\/sqlite\/|\/better-sqlite3\//, 'SQLite, with its sync'],
  [/^persistence\/postgres\/|node_modules\/pg(-\w+)?\//, 'PostgreSQL client'],
  [/node_modules\/xstate\//, 'XState'],
  [/withTimeLimit/, 'Time limit'],
  [/^src\/sandbox\/|quickjs/, 'Sandbox'],
  [/^src\/(engine|steps)\//, 'Engine'],
  [/^src\/runs\/journal\/|^src\/values\/patch/, 'Journal: patch, entry, hash'],
  [/node_modules\/ajv|^src\/values\/(schema|checkPayload)/, 'Validation'],
  [/node_modules\/(@modelcontextprotocol|zod)/, 'MCP SDK'],
  [/^src\/(mcp|http|cli|clients)\/|^bin\/|node_modules\/(commander|@?hono)/, 'Front end'],
  [/^src\/(runs|telemetry)\//, 'Service and view'],
  [/^src\/programs\/(?!Bundle)|^src\/project\/|node_modules\/esbuild/, 'Programs and settings'],
  [/^program-/, "The program's own code"],
  [/^bench\//, 'The benchmark'],
];
const REST = 'Node: streams, event loop';

export interface Summary {
  /** Milliseconds, by share. */
  readonly shares: Map<string, number>;
  /** Milliseconds in each function itself. */
  readonly functions: Map<string, number>;
}

const sourcesByUrl = new Map<string, string[]>();

/** For each line of a built file, where it came from. esbuild heads each source with its path. */
function sourcesIn(url: string): string[] {
  let source = '';
  const lines = readFileSync(url.startsWith('file:') ? fileURLToPath(url) : url, 'utf8').split('\n');
  return lines.map((line) => {
    source = /^\/\/ (\S+\.[cm]?[jt]s(on)?)$/.exec(line)?.[1] ?? source;
    return source;
  });
}

function sourceOf({ url, lineNumber, functionName }: Runtime.CallFrame): string {
  if (url.includes('/node_modules/')) return url.slice(url.lastIndexOf('node_modules/'));
  if (!url.includes('/dist/')) return /.*\/((bin|bench)\/.*)/.exec(url)?.[1] ?? (url || functionName);
  if (!sourcesByUrl.has(url)) sourcesByUrl.set(url, sourcesIn(url));
  return sourcesByUrl.get(url)?.[lineNumber] ?? '';
}

/** Where the time went while the process was not idle. */
export function summarise(profiles: readonly Profiler.Profile[]): Summary {
  const summary: Summary = { shares: new Map(), functions: new Map() };
  const add = (sums: Map<string, number>, key: string, ms: number): void =>
    void sums.set(key, (sums.get(key) ?? 0) + ms);
  for (const { nodes, samples = [], timeDeltas = [] } of profiles) {
    const byId = new Map(nodes.map((node) => [node.id, { ...node, ms: 0 }]));
    for (const [index, id] of samples.entries()) {
      const node = byId.get(id);
      if (node) node.ms += (timeDeltas[index + 1] ?? 0) / 1000;
    }
    const visit = (id: number | undefined, callersShare: string): void => {
      const node = byId.get(id ?? 0);
      if (!node || node.callFrame.functionName === '(idle)' || node.callFrame.url.endsWith('profiler.cjs')) return;
      const { functionName, url } = node.callFrame;
      const source = sourceOf(node.callFrame);
      const share = SHARES.find(([pattern]) => pattern.test(source))?.[1] ?? callersShare;
      add(summary.shares, share, node.ms);
      add(summary.functions, `${functionName || '(anonymous)'}  ${url ? source : `[${share}]`}`, node.ms);
      for (const child of node.children ?? []) visit(child, share);
    };
    visit(nodes[0]?.id, REST);
  }
  return summary;
}
