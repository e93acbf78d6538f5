meta: { name: garden, version: 2 }
constraints: { always: [Water first], never: [Tread on beds] }
resource_limits: { max_validation_loops: 1 }
stages:
  - { id: survey, input: $ARGUMENTS, gate: user_approval, on_reject: abort }
  - { id: plan, output: "beds.md\npaths.md", gate: quality_gate, on_reject: survey, max_retries: 1 }
  - { id: inspect, actions: [turn_soil], feedback: { on_fail_design: plan }, on_approve: finish }
