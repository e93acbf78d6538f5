import { isRecord } from '../values/json.js';

type Node = Record<string, unknown>;

/** A file that does not match need not be parsed. An escape may spell `require`. */
const MAY_HAVE_ONE = /\brequire\b|\bimport\s*[(/.<]|\\[ux]/;

/**
 * The line of the first `require` or `import()` whose path is not a plain string. esbuild would take that for a glob,
 * and search folders for it, wherever they are and without asking a plugin.
 */
export async function findComputedImport(code: string, isTypeScript: boolean): Promise<number | undefined> {
  if (!MAY_HAVE_ONE.test(code)) return undefined;
  const { parse } = await import('@babel/parser');
  const plugins = isTypeScript ? (['typescript'] as const) : [];
  const waiting: Node[] = [
    { file: parse(code, { sourceType: 'unambiguous', plugins: [...plugins], errorRecovery: true }) },
  ];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const [path] = Array.isArray(node.arguments) ? node.arguments : [];
    if (path && path.type !== 'StringLiteral' && isRecord(node.callee) && mayImport(node.callee))
      return path.loc.start.line;
    for (const child of childrenOf(node)) waiting.push(child);
  }
  return undefined;
}

function mayImport(callee: Node): boolean {
  if (callee.type === 'Import' || callee.name === 'require' || callee.value === 'require') return true;
  return !/Call|Function/.test(String(callee.type)) && childrenOf(callee).some(mayImport);
}

function childrenOf(node: Node): Node[] {
  return Object.values(node)
    .flat()
    .filter((child): child is Node => isRecord(child) && 'type' in child);
}
