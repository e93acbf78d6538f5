/**
 * Only a line feed ends a line. The readline of newer Nodes also ends one at U+2028, which JSON text may hold.
 * @param {import('node:stream').Readable} input
 * @param {(line: string) => void} take
 */
export function onLines(input, take) {
  let begun = '';
  input.setEncoding('utf8').on('data', (chunk) => {
    const parts = chunk.split('\n');
    for (const part of parts.slice(0, -1)) {
      take(begun + part);
      begun = '';
    }
    begun += parts.at(-1);
  });
  input.on('end', () => begun && take(begun));
}
