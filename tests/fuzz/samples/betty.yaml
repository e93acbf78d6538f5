# - oven (optional, default: "top"): Which to heat
name: Bake bread
description: Make a loaf of ${flour}.
version: 1.10
timeout: 30m
fail_fast: false
on_success: Enjoy {flour}.
inputs:
  - { name: flour, type: rye|wheat, required: true }
  - { name: trays, type: int, default: 2 }
parameters: { seeds: "list of strings", quick: "bool (default: false)" }
steps:
  - name: mix
    skill: dough.mix
    args: ["${flour}", "${grams:-500}g", "{{ inputs.trays }}"]
    outputs: { bowl: "bowls/{id}" }
    on_failure: rollback
  - parallel:
      - { skill: heat, args: ["${oven}"], when: "trays > 1 and not quick" }
      - { agent: taster, input: { from: "${steps[0].outputs.bowl}" }, required: false }
  - { target: bake, condition: "'poppy' in seeds", output: loaf }
rollback:
  - skill: wash
