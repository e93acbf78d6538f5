import type { Candidate } from './prepare.js';

/** The tests check and run it, so the prompt cannot teach a mistake. */
export const exampleChart = `id: fix
description: Fix a bug until the tests pass, then get a sign-off.
meta:
  params: { type: object, properties: { bug: { type: string } }, required: [bug] }
context: { tries: 0 }
initial: fixing
states:
  fixing:
    entry: { type: assign, params: { tries: "{{ context.tries | plus: 1 }}" } }
    invoke:
      src: instruction
      input:
        text: |
          Fix this bug: {{ params.bug }}
          {% if steps.testing.failed %}The tests failed: {{ steps.testing.stdout }}{{ steps.testing.stderr }}{% endif %}
        schema: { type: object, properties: { summary: { type: string } }, required: [summary] }
      onDone: testing
  testing:
    invoke:
      src: command
      input: { argv: [npm, test] }
      onDone: approving
      onError: [{ guard: context.tries < 3, target: fixing }, { target: stopped }]
  approving:
    invoke: { src: approval, input: { text: "Ship it? {{ steps.fixing.summary }}" }, onDone: shipped, onError: stopped }
  shipped:
    type: final
    meta: { requires: [{ step: testing, since: fixing }, approving] }
  stopped: { type: final, tags: abort, description: The tests kept failing or the fix was declined. }
output: { summary: "{{ steps.fixing.summary }}" }
`;

function commandRule({ checks, inSandbox }: Candidate): string {
  const names = checks.join(', ');
  if (inSandbox) {
    const allowed = names ? `A command can only be \`check: NAME\`, one of: ${names}.` : 'There can be no command.';
    return `The sandbox is on, so unlike the example, use no argv, cwd, env or stdin. ${allowed} Give other work to an instruction. Code can have no effect, and imports only xstate, stepchart and its own files.`;
  }
  const named = names
    ? `Prefer \`check: NAME\` to argv for the project's own checks: ${names}.`
    : 'This project has no named checks, so use argv.';
  return `${named} A param or a result may be one item of argv, but never part of a line for sh -c.`;
}

export function programHowTo(candidate: Candidate): string {
  return `## How to write a program
It is an XState 5 machine in YAML. Its id is its name. Every state that is not final invokes a step, has \`always\`, or has child \`states\`.

\`\`\`yaml
${exampleChart}\`\`\`

| src | input | result |
|---|---|---|
| instruction | text, schema | the agent's JSON |
| command | argv (no shell); cwd, env, stdin, timeoutSeconds | exitCode, stdout, stderr. Any exit but 0 goes to onError |
| approval | text; choices | note, by, choice. A rejection goes to onError, with a note that may be empty |
| program | name, params | its summary |
| fanOut | items, each: { src, input }, whose templates read item and index; concurrency | a list |

- ${commandRule(candidate)}
- An instruction stands alone: say what to do, what is known, and what done means. A failed step without onError fails the run.
- A gate, meta.requires, lists the states whose step must have succeeded before this state is entered; since means after that state was last entered. Every path must pass them by onDone: a guard is no proof. Put one wherever the design says that something must have passed.
- A transition is a state's name, { target, guard, actions }, or a list of those, of which the last has no guard. One that returns to its own state needs reenter: true. Bound each loop with a counter.
- Strings in input, output and assign are Liquid. They read params, context, and steps.STATE, which is that state's last result, or its error with message and failed: true. In onDone the result is also event.output, and in onError the error is event.error. A schema and a description are not templates. A string that is just one {{ }} keeps its type. Quote a string that begins with {{ or holds ": ".
- Reading an optional field, or a step that may not have run, fails the run unless it is inside {% if %} or has | default: "". Give optional params a default.
- A guard is a Liquid condition without braces or brackets: event.output.count > 0 and context.tries < 3. Only false and nil are false; test a list with .size > 0.
- A final state completes the run with the root's output, or aborts it if tagged abort, with its description as the reason.
- For steps side by side, use type: parallel with an onDone; each region needs an initial and a final state. A deadline is after: { 30m: late }.
- Only where it needs code of its own, write NAME.ts in place of the YAML: export default setup({ actors }).createMachine({ id, … }), with setup from xstate, and instruction({ schema }), command(), approval() and effect({ run, schema }) from stepchart. Its helpers go in a folder NAME/. A person must then read it before it can be checked.`;
}

export const portingHowTo = `## Porting agent-sequencer's Python
NAME is the id and DESCRIPTION the description. PARAMS_SCHEMA holds the properties of meta.params. Each yield Instruction is a state: its text stays as it is, expect_schema becomes schema, on_invalid onInvalid, and timeout_minutes timeoutMinutes. Variables become context, an if a guard, and a loop a fanOut, or a transition back that counts through params.items[context.index]. Reported progress becomes the instruction's progress: { current, of, label }. Done is a final state, with its summary as the output; Abort is one tagged abort.`;
