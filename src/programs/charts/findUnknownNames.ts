import { fieldsOf } from '../../values/json.js';
import { nearestNames, quote, quoteAll } from '../../values/text.js';
import type { Finding } from '../Finding.js';
import { paramNamesOf } from '../paramNamesOf.js';
import { describeSite } from './ChartError.js';
import type { Compilation } from './Compilation.js';
import { SCOPE_NAMES } from './Memory.js';

interface Unknown {
  readonly code: string;
  readonly what: string;
  readonly name: string;
  readonly known: readonly string[];
}

/** The variables in templates and guards that no run can have. */
export function findUnknownNames(compilation: Compilation): Finding[] {
  const findings = compilation.usages.flatMap(({ at, state, locals, variables }) =>
    variables().flatMap((names): Finding[] => {
      const unknown = unknownIn(compilation, names, locals);
      if (!unknown) return [];
      const { code, what, name, known } = unknown;
      const fix =
        known.length > 0 ? `Did you mean ${quoteAll(nearestNames(name, known))}?` : 'Add it, or remove the name.';
      const message = `${describeSite({ at, state })} reads ${names.join('.')}, but ${quote(name)} is ${what}. ${fix}`;
      return [{ severity: 'error', code, message, at, ...(state && { state }) }];
    }),
  );
  return [...new Map(findings.map((finding) => [finding.message, finding])).values()];
}

function unknownIn(compilation: Compilation, names: readonly string[], locals: readonly string[]): Unknown | undefined {
  const [root = '', ...keys] = names;
  const [name] = keys;
  const inScope = [...SCOPE_NAMES, ...locals];
  if (!inScope.includes(root)) return { code: 'UnknownVariable', what: 'not in scope', name: root, known: inScope };
  if (name === undefined || name === 'size') return undefined;
  if (root === 'steps') {
    const spellings = [...compilation.results.spellings.values()].flat().filter(({ length }) => length > 0);
    if (spellings.some((spelling) => spelling.every((key, index) => (keys[index] ?? key) === key))) return undefined;
    const known = [...new Set(spellings.map((spelling) => spelling.join('.')))];
    const isGroup = spellings.some(([first]) => first === name);
    return {
      code: 'UnknownStep',
      what: 'no state with a step',
      name: isGroup ? keys.slice(0, 2).join('.') : name,
      known,
    };
  }
  const { meta } = compilation.root.config;
  const known = root === 'params' ? paramNamesOf(fieldsOf(meta).params) : [...compilation.contextKeys];
  if (!known || known.includes(name)) return undefined;
  if (root === 'params') return { code: 'UnknownParam', what: 'not in meta.params', name, known };
  if (root === 'context') return { code: 'UnknownVariable', what: 'neither in `context` nor assigned', name, known };
  return undefined;
}
