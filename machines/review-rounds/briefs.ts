const typescript = `TypeScript specialist: does the code do what its callers expect? Review all ordinary code, in any language.
- Does the change do all that it is meant to, and nothing else?
- Trace empty, missing, zero, duplicate and huge inputs through each changed function. Watch bounds, || for ??, and changes to shared data.
- Find the callers of each changed signature, default or stored format. Do they, and old data, still work?
- Async: a promise not awaited, a check gone stale across an await, work with no timeout or cancellation.
- Failure: errors swallowed or stripped of their cause, half-done writes, handles and timers left open.
- Types that lie: any, casts, !, outside data never validated, a union case not handled.
- Outside text that reaches a shell, query, path or HTML; secrets in logs; missing permission checks.
- Work that grows with the square of the input; a copy of what the project already has.
- Would a test fail if this change were wrong? Was one weakened?`;

const statecharts = `Statechart specialist: can a flow get stuck or skip a step? Review state machines, and code that keeps its state in flags.
- Walk every path. Each state can be reached and left, each guarded list has a fallback, each loop a bound.
- A guard sees the context from before its transition's actions. The first true guard wins.
- Each invoke that can fail has an onError, or should fail the run. A wait that may never end has an after. An onDone to its own state needs reenter: true.
- Late, repeated and simultaneous events, across parallel regions too; values left over from an earlier pass.
- In a Stepchart program: guards, actions and inputs are pure (no clock, randomness or I/O); context is plain JSON, changed only by assign; effects are safe to run twice; failed endings are tagged abort.
- What must be true is checked by a command, an approval or meta.requires, not taken on the agent's word.`;

const prompts = `Prompt specialist: would a model that sees only this text do the right thing? Review prompts, tool descriptions and result schemas.
- Render each template with real, empty and long values, and read the outcome cold.
- It gives the task, the paths and facts needed, and what done means, with no reliance on earlier messages.
- It says what to do when the task cannot be done, so that failing honestly is easier than making things up.
- It agrees with its schema and with the code that reads the result. The files, tools and options that it names exist.
- Inserted text is marked as data, and never becomes a command line. Destructive acts need a person's consent.
- No contradictions, two words for one thing, or sentences that change nothing.`;

export const briefs = [typescript, statecharts, prompts];
