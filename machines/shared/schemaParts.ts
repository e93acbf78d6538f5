export const string = { type: 'string' } as const;
export const strings = { type: 'array', items: string } as const;
export const flag = { type: 'boolean' } as const;
export const nonBlank = { type: 'string', minLength: 1, pattern: '\\S' } as const;
/** The text of each file, by its path. */
export const texts = { type: 'object', additionalProperties: string } as const;

export function words(maxLength: number) {
  return { ...nonBlank, maxLength } as const;
}

export function listOf<const TItem>(items: TItem) {
  return { type: 'array', items } as const;
}

/** An object that has all of these. */
export function objectOf<const TProperties extends object>(properties: TProperties) {
  return { type: 'object', properties, required: Object.keys(properties) as (keyof TProperties & string)[] } as const;
}
