export const PROGRAM_ENDING = /\.(ya?ml|json|m?[jt]s)$/;

/** Whether a JSON file of this name belongs to another tool, and so is not read as a program. */
export function isReservedName(name: string): boolean {
  return ['package', 'package-lock', 'tsconfig', 'jsconfig'].includes(name);
}
