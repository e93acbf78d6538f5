goal: Publish the catalogue
max_parallel: 2
decisions: [No prices]
cancelled: 3
workstreams:
  - id: text
    jobs:
      - { id: hats, objective: Write about hats, outputs: [text/hats.md], checks: test, stakes: high }
      - id: coats
        objective: Write about coats
        acceptance: [Each has a size]
        depends_on: [hats]
        outputs: text/
        estimate_hours: 1.5
      - { id: 3, objective: Print it, depends_on: coats, evidence: [proof.pdf] }
