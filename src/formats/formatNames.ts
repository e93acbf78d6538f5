export const FORMATS = [
  'betty',
  'workflow-run',
  'workflow-plugin',
  'workflowprogram',
  'markdown',
  'combo',
  'xstate',
] as const;

export type Format = (typeof FORMATS)[number];
