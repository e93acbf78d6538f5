id: shop
meta:
  params: { type: object, properties: { goods: { type: array, default: [hat] } } }
  events: { restock: { type: object } }
context: { tries: 0 }
initial: counting
states:
  counting:
    entry: &count { type: assign, params: { tries: "{{ context.tries | plus: 1 }}" } }
    invoke:
      src: fanOut
      input: { items: "{{ params.goods }}", each: { src: instruction, input: { text: "Count {{ item }}" } } }
      onDone: [{ guard: event.output.size > 0 and context.tries < 3, target: open }, { target: shut }]
    after: { 30m: shut }
  open:
    type: parallel
    states:
      till:
        initial: testing
        states:
          testing: { invoke: { src: command, input: { check: test }, onDone: tested, onError: "#shop.shut" } }
          tested: { type: final }
          before: { type: history, target: testing }
      door:
        states:
          asking:
            { invoke: { src: approval, input: { text: "{% if steps.testing %}Open?{% endif %}" }, onDone: asked } }
          asked: { type: final }
    on: { restock: { target: counting, actions: *count } }
    onDone: sold
  sold: { type: final, meta: { requires: [{ step: counting, since: shut }] } }
  shut: { type: final, tags: abort }
output: { tries: "{{ context.tries }}" }
