import { quote } from '../../values/text.js';
import type { Agent } from './Agent.js';
import { warningOf } from './promptFor.js';

/** One of the settings' `agents`: it reads the instruction as JSON, and prints the result. */
export function commandAgent(name: string, argv: readonly string[]): Agent {
  return {
    name,
    reports: [],
    toInstall: `It is ${quote(name)} in the settings' "agents"; an open run takes an edit there with stepchart migrate.`,
    toLogIn: 'Check its credentials.',

    launch({ instruction, setback }) {
      // The warning is in the text too, since that is all that a thin wrapper passes on to its model.
      const text = [instruction.text, warningOf(setback)].filter(Boolean).join('\n\n');
      const input = { ...instruction, text, interrupted: setback?.interrupted, refused_result: setback?.refused };
      return { argv, stdin: `${JSON.stringify(input)}\n` };
    },

    read: (stdout) => ({ text: stdout }),
  };
}
