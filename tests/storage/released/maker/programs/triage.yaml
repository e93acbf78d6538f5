id: triage
meta: { params: { type: object, properties: { report: { type: string } }, required: [report] } }
context: { reads: 0 }
initial: reading
states:
  reading:
    entry: { type: assign, params: { reads: "{{ context.reads | plus: 1 }}" } }
    invoke:
      src: instruction
      input:
        text: "Is this a bug? {{ params.report }}"
        schema: { type: object, properties: { bug: { type: boolean } }, required: [bug] }
      onDone: sorting
  sorting:
    description: Only drawn, so it is asked as a choice.
    on: { again: reading, file: filing }
  filing:
    invoke:
      src: command
      input: { check: test }
      onDone: [{ guard: steps.reading.bug == true and context.reads > 1, target: filed }, { target: dropped }]
  filed: { type: final, meta: { requires: [{ step: filing, since: reading }] } }
  dropped: { type: final, tags: abort }
output: { report: "{{ params.report | upcase }}", reads: "{{ context.reads }}" }
