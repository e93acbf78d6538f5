const VERSION = /^TAP version \d+$/;
const RESULT = /^( *)(not ok|ok)(?: |$)/;

/**
 * A check's output without the tests that passed, from where it says that it is TAP. Any other output stays whole,
 * since nothing in it says which lines are of no use.
 */
export function withoutPasses(output: string): string {
  const lines = output.split(/\r?\n/);
  const version = lines.findIndex((line) => VERSION.test(line));
  if (version < 0) return output;

  const kept = [...lines.slice(0, version), `${lines[version]} (the tests that passed are left out)`];
  for (let from = version + 1; from < lines.length; ) {
    const [, indent = '', status] = RESULT.exec(lines[from] ?? '') ?? [];
    const to = status ? endOfDetails(lines, from + 1, `${indent}  `) : from + 1;
    if (status === 'ok') dropHeading(kept, indent);
    else kept.push(lines.slice(from, to).join('\n'));
    from = to;
  }
  return kept.join('\n');
}

/** The index after the YAML block that may follow a result. A line in it that reads `ok` is no result. */
function endOfDetails(lines: readonly string[], from: number, indent: string): number {
  if (lines[from] !== `${indent}---`) return from;
  for (let index = from + 1; index < lines.length; index++) {
    const line = lines[index] ?? '';
    if (line === `${indent}...`) return index + 1;
    // Output that was cut may lack the block's end.
    if (line !== '' && !line.startsWith(indent)) return index;
  }
  return lines.length;
}

/** Takes off what came before a passing result: the count of its subtests, and its name. */
function dropHeading(kept: string[], indent: string): void {
  if (kept.at(-1)?.startsWith(`${indent}    1..`)) kept.pop();
  if (kept.at(-1)?.startsWith(`${indent}# Subtest`)) kept.pop();
}
