export const string = { type: 'string' } as const;
export const flag = { type: 'boolean' } as const;

export function words(maxLength: number) {
  return { type: 'string', minLength: 1, pattern: '\\S', maxLength } as const;
}

export function listOf<const TItem>(items: TItem) {
  return { type: 'array', items } as const;
}

/** An object that has all of these. */
export function objectOf<const TProperties extends object>(properties: TProperties) {
  return { type: 'object', properties, required: Object.keys(properties) as (keyof TProperties & string)[] } as const;
}
