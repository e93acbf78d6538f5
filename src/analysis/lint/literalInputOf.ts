/** The `check` and `name` of an input function that does nothing but return an object which begins with one. */
export function literalInputOf(source: string): Record<string, unknown> {
  const [, key, , value] = /^[^=]*=>\s*\(\{\s*(check|name):\s*(["'])([^"'\\]+)\2\s*[,}]/.exec(source) ?? [];
  return key && !/\.\.\./.test(source.replace(/\bparams:.*/s, '')) ? { [key]: value } : {};
}
