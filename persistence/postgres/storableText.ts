// PostgreSQL's text holds neither NUL nor half a surrogate pair. JSON text has no such characters, but a name or a
// program's code may. There each is stored as U+FFFF, which is no character, and four hex digits.

const UNSTORABLE = /[\0\uffff\p{Surrogate}]/gu;
const ESCAPED = /\uffff([0-9a-f]{4})/g;

export function toStorable(text: string): string {
  return text.replace(UNSTORABLE, (unit) => `\uffff${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function fromStorable(text: string): string {
  return text.replace(ESCAPED, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}
