import { StepchartError } from '../values/StepchartError.js';

/** The refusal of what only a person may do, in a process without a terminal, such as an agent's shell. */
export function needsPerson(deed: string, command: string, exception = ''): StepchartError {
  return new StepchartError(
    'InvalidArgument',
    `${deed} is for a person, and there is no terminal here. Ask one to run in a terminal: stepchart ${command}${exception && `. ${exception}`}`,
  );
}
