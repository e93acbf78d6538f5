export const EXPORT_FORMATS = ['json', 'xstate', 'mermaid', 'svg', 'skill'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
