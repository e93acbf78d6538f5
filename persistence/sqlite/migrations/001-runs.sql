-- A run is its journal: one hash-chained entry for each thing that happened, holding the patch that it made to the
-- run's snapshot. Applying a run's patches in order gives its snapshot at any entry, without running its program.
-- `snapshots` spares a reader most of that work, and `runs` is the journal's head with what lists need to know.
-- docs/storage.md describes the JSON in these tables.

CREATE TABLE runs (
  ordinal        INTEGER PRIMARY KEY AUTOINCREMENT, -- the order of starting, whatever the clock said
  id             TEXT NOT NULL UNIQUE,
  seq            INTEGER NOT NULL,                  -- of the last entry; a commit must name the one after it
  head_hash      TEXT NOT NULL,
  program        TEXT NOT NULL,
  project        TEXT NOT NULL,
  workspace      TEXT NOT NULL,
  status         TEXT NOT NULL,
  step_no        INTEGER NOT NULL,
  ended          INTEGER NOT NULL,
  closed         INTEGER NOT NULL,
  started_at     TEXT NOT NULL,
  yielded_at     TEXT NOT NULL,
  updated_at     TEXT NOT NULL,
  due_at         INTEGER,                           -- of the next timer, in milliseconds since 1970
  snapshot_bytes INTEGER NOT NULL,
  patch_bytes    INTEGER NOT NULL                   -- since the last snapshot
) STRICT;

CREATE INDEX runs_of_project ON runs (project, closed, ordinal);
CREATE INDEX runs_of_project_by_end ON runs (project, closed, ended, ordinal);
CREATE INDEX runs_due ON runs (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE journal (
  run_id       TEXT NOT NULL,
  seq          INTEGER NOT NULL,
  at           TEXT NOT NULL,
  type         TEXT NOT NULL,
  step_no      INTEGER,
  caller       TEXT NOT NULL, -- JSON, as are the next five
  event        TEXT NOT NULL,
  state_before TEXT NOT NULL,
  state_after  TEXT NOT NULL,
  detail       TEXT NOT NULL,
  patch        TEXT NOT NULL,
  hash         TEXT NOT NULL, -- of the entry before and all the columns above
  UNIQUE (run_id, seq)
) STRICT;

CREATE TABLE snapshots (
  run_id TEXT NOT NULL,
  seq    INTEGER NOT NULL,
  json   TEXT NOT NULL,
  UNIQUE (run_id, seq)
) STRICT;

-- Programs as they were pinned, by the SHA-256 of their code. A bundle goes when the last run that used it does.
CREATE TABLE bundles (
  hash TEXT PRIMARY KEY,
  code TEXT NOT NULL
) STRICT;

CREATE TABLE run_bundles (
  run_id TEXT NOT NULL,
  hash   TEXT NOT NULL,
  PRIMARY KEY (run_id, hash)
) STRICT, WITHOUT ROWID;

CREATE INDEX run_bundles_by_hash ON run_bundles (hash);

-- The effects that runs wait for, and which process holds each until when.
CREATE TABLE effects (
  run_id      TEXT NOT NULL,
  effect_id   INTEGER NOT NULL,
  attempts    INTEGER NOT NULL,
  owner       TEXT,
  lease_until INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (run_id, effect_id)
) STRICT, WITHOUT ROWID;

-- The line that a deleted run leaves behind.
CREATE TABLE deletions (
  run_id    TEXT PRIMARY KEY,
  program   TEXT NOT NULL,
  project   TEXT NOT NULL,
  head_hash TEXT NOT NULL,
  at        TEXT NOT NULL,
  caller    TEXT NOT NULL
) STRICT, WITHOUT ROWID;
