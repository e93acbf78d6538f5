export const string = { type: 'string' } as const;
export const strings = { type: 'array', items: string } as const;
/** The text of each file, by its path. */
export const texts = { type: 'object', additionalProperties: string } as const;
