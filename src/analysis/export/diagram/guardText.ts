import { writtenName } from '../../written/writtenName.js';

/** How the bundler rewrites an imported name: `(0, import_stepchart9.stepError)`, or `import_kit.lessonSchema`. */
const BUNDLED_IMPORT = /\(0, import_\w+\.(\w+)\)|\bimport_\w+\./g;

/** A guard in few words: its name, its condition, or the expression of an inline function. */
export function guardText(guard: unknown, inlineGuards?: ReadonlyMap<string, unknown>): string {
  const code = inlineGuards?.get(writtenName(guard)) ?? guard;
  if (typeof code !== 'function') return writtenName(code).replace(/^inline:.*/s, 'inline guard');
  if ('stateValue' in code) return `in ${JSON.stringify(code.stateValue)}`;
  if ('guards' in code && Array.isArray(code.guards)) {
    return `${code.name}(${code.guards.map((part) => guardText(part)).join(', ')})`;
  }
  const expression = /^(?:\([^()]*\)|\w+)\s*=>\s*([^{\s].*)$/s.exec(String(code))?.[1];
  const written = expression?.replace(BUNDLED_IMPORT, '$1').replace(/\s+/g, ' ');
  return written ?? (['', 'guard'].includes(code.name) ? 'inline guard' : code.name);
}
