export const IMPORT_FORMATS = [
  'betty',
  'workflow-run',
  'workflow-plugin',
  'workflowprogram',
  'markdown',
  'combo',
  'xstate',
] as const;

export type ImportFormat = (typeof IMPORT_FORMATS)[number];
