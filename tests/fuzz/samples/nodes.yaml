target_runtime_policy: { max_retries_per_node: 1 }
workflow_graph:
  entrypoints: [{ name: main, node: sow }, { name: late, node: reap }]
  nodes:
    - { id: reap, gate: manual_review, owner: farmer }
    - id: sow
      output_refs: [rows.md]
      loop_policy:
        max_iterations: 2
        stop_conditions: { success: [It sprouts], max_iterations: warn }
        feedback_commands: [{ id: weigh, argv: [scale, "{{ kg }}"], failure_effect: feedback }]
  transitions:
    - { from: sow, to: reap, condition: the corn is ripe }
    - { from: reap, to: sow, condition: rejected }
    - { from: reap, to: done, condition: approved }
