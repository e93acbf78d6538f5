export const formats = ['json', 'xstate', 'mermaid', 'svg', 'skill'] as const;

export type Format = (typeof formats)[number];
