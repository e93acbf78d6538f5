/** The switch is in the environment, so that every process that this one starts has it too. */
export const SANDBOX_VARIABLE = 'STEPCHART_SANDBOX';

export function turnSandboxOn(): void {
  process.env[SANDBOX_VARIABLE] = '1';
}

export function wasSandboxAskedFor(): boolean {
  return !['', '0', 'false'].includes(process.env[SANDBOX_VARIABLE] ?? '');
}
