-- Lets a list put the runs that wait for a person first, without rebuilding each run.
ALTER TABLE runs ADD COLUMN awaits_person INTEGER NOT NULL DEFAULT 0;

-- An approval is open when the journal has opened more of them than it has answered or withdrawn.
UPDATE runs SET awaits_person = 0 < (
  SELECT total(
    (SELECT count(*) FROM json_each(detail, '$.opened') WHERE value ->> 'kind' = 'approval')
    - (SELECT count(*) FROM json_each(detail, '$.withdrawn') WHERE value ->> 'kind' = 'approval')
    - (detail ->> '$.answered.kind' IS 'approval')
  )
  FROM journal WHERE run_id = runs.id AND json_valid(detail)
)
WHERE NOT ended AND NOT closed;
