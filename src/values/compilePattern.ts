/** One of the settings' `secretPatterns`. A leading `(?i)` ignores case. Throws a SyntaxError. */
export function compilePattern(pattern: string): RegExp {
  const source = pattern.replace(/^\(\?i\)/, '');
  const flags = source === pattern ? 'gm' : 'gmi';
  // Unicode mode refuses needless escapes such as `\-`, so it is only for patterns that need it.
  return new RegExp(source, /\\[pPu]\{/.test(source) ? `${flags}u` : flags);
}
