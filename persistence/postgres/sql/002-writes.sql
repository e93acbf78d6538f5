-- The writes that take several statements. As functions, each is one round trip and one transaction.

-- Each add_job draws a 32-bit number for its task, even for one that exists, so a busy queue would run out of them.
ALTER TABLE stepchart_queue._private_tasks ALTER id SET CYCLE;

-- All that an entry brings with it, but for the rows in `runs` and `journal`. The caller holds the run's row.
-- A run has at most two jobs: one for its next timer, and one for its leased work. A job only says "look at this run".
CREATE FUNCTION stepchart.follow_entry(
  run text, entry bigint, snapshot text, bundle_hashes text[], bundle_codes text[],
  removed bigint[], added bigint[], added_attempts integer[],
  was_due bigint, due bigint, is_closed boolean, is_refiled boolean, work_task text
) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  job json := json_build_object('run', run);
BEGIN
  IF snapshot IS NOT NULL THEN
    -- The last snapshot of each thousand entries stays, so that no earlier state is far from one.
    DELETE FROM stepchart.snapshots WHERE run_id = run AND seq < entry AND seq >= entry - entry % 1000;
    INSERT INTO stepchart.snapshots (run_id, seq, json) VALUES (run, entry, snapshot);
  END IF;

  FOR i IN 1..cardinality(bundle_hashes) LOOP
    -- Keeps delete_run from taking the bundle away between these two statements.
    PERFORM pg_advisory_xact_lock_shared(x'53747063'::integer, hashtext(bundle_hashes[i]));
    INSERT INTO stepchart.bundles (hash, code) VALUES (bundle_hashes[i], bundle_codes[i]) ON CONFLICT DO NOTHING;
    INSERT INTO stepchart.run_bundles (run_id, hash) VALUES (run, bundle_hashes[i]) ON CONFLICT DO NOTHING;
  END LOOP;

  IF cardinality(removed) > 0 THEN
    DELETE FROM stepchart.effects WHERE run_id = run AND effect_id = ANY (removed);
  END IF;
  IF cardinality(added) > 0 THEN
    INSERT INTO stepchart.effects (run_id, effect_id, attempts) SELECT run, * FROM unnest(added, added_attempts);
  END IF;

  IF due IS NULL AND was_due IS NOT NULL THEN
    PERFORM stepchart_queue.remove_job('timer:' || run);
  ELSIF due IS DISTINCT FROM was_due THEN
    PERFORM stepchart_queue.add_job('timer', job, job_key => 'timer:' || run, max_attempts => 3,
      run_at => to_timestamp(least(greatest(due, 0), 1e14) / 1000.0));
  END IF;

  IF is_refiled OR cardinality(removed) + cardinality(added) > 0 THEN
    IF is_closed OR NOT EXISTS (SELECT FROM stepchart.effects WHERE run_id = run) THEN
      PERFORM stepchart_queue.remove_job('work:' || run);
    ELSIF is_refiled OR cardinality(added) > 0 THEN
      PERFORM stepchart_queue.add_job(work_task, job, job_key => 'work:' || run, max_attempts => 3);
    END IF;
  END IF;
END
$$;

CREATE FUNCTION stepchart.delete_run(
  run text, of_program text, of_project text, head text, deleted_at text, deleted_by text
) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  bundle text;
BEGIN
  DELETE FROM stepchart.runs WHERE id = run AND head_hash = head;
  IF NOT FOUND THEN RETURN false; END IF;
  DELETE FROM stepchart.journal WHERE run_id = run;
  DELETE FROM stepchart.snapshots WHERE run_id = run;
  DELETE FROM stepchart.effects WHERE run_id = run;

  FOR bundle IN SELECT hash FROM stepchart.run_bundles WHERE run_id = run ORDER BY hash LOOP
    PERFORM pg_advisory_xact_lock(x'53747063'::integer, hashtext(bundle));
    DELETE FROM stepchart.run_bundles WHERE run_id = run AND hash = bundle;
    DELETE FROM stepchart.bundles
      WHERE hash = bundle AND NOT EXISTS (SELECT FROM stepchart.run_bundles WHERE hash = bundle);
  END LOOP;

  PERFORM stepchart_queue.remove_job('timer:' || run);
  PERFORM stepchart_queue.remove_job('work:' || run);
  -- A run that was deleted once may have been copied back in.
  DELETE FROM stepchart.deletions WHERE run_id = run;
  INSERT INTO stepchart.deletions (run_id, program, project, head_hash, at, caller)
    VALUES (run, of_program, of_project, head, deleted_at, deleted_by);
  RETURN true;
END
$$;
