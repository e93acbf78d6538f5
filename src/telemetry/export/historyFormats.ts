export const historyFormats = ['json', 'jsonl', 'csv', 'html'] as const;

export type HistoryFormat = (typeof historyFormats)[number];
