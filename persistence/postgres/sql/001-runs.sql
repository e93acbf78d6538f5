-- A run is its journal: one hash-chained entry for each thing that happened, holding the patch that it made to the
-- run's snapshot. `snapshots` spares a reader most of the patches, and `runs` is the journal's head with what lists
-- need to know. JSON is kept as text, because the hashes are of its bytes. docs/storage.md describes that JSON.
-- Keys and times are compared as bytes (COLLATE "C"), whatever the database's language.

CREATE TABLE stepchart.runs (
  ordinal        bigint GENERATED ALWAYS AS IDENTITY UNIQUE, -- the order of starting, whatever the clocks said
  id             text COLLATE "C" PRIMARY KEY,
  seq            bigint NOT NULL,                            -- of the last entry
  head_hash      text NOT NULL,
  status         text NOT NULL,
  step_no        bigint NOT NULL,
  yielded_at     text COLLATE "C" NOT NULL,
  updated_at     text COLLATE "C" NOT NULL,
  snapshot_bytes bigint NOT NULL,
  patch_bytes    bigint NOT NULL,                            -- since the last snapshot
  awaits_person  boolean NOT NULL,
  due_at         bigint,                                     -- of the next timer, in milliseconds since 1970
  program        text COLLATE "C" NOT NULL,
  project        text COLLATE "C" NOT NULL,
  workspace      text COLLATE "C" NOT NULL,
  ended          boolean NOT NULL,
  closed         boolean NOT NULL,
  unattended     boolean NOT NULL,
  started_at     text COLLATE "C" NOT NULL
) WITH (fillfactor = 70); -- With room in its page, a step's new row touches no index.

-- An index entry holds about 2,700 bytes, and a project's name may be longer.
CREATE INDEX runs_of_project ON stepchart.runs (left(project, 200), closed, ordinal);
CREATE INDEX runs_of_project_open ON stepchart.runs (left(project, 200), closed, ordinal) WHERE NOT ended;
CREATE INDEX runs_due ON stepchart.runs (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE stepchart.journal (
  run_id       text COLLATE "C" NOT NULL,
  seq          bigint NOT NULL,
  at           text COLLATE "C" NOT NULL,
  type         text NOT NULL,
  step_no      bigint,
  caller       text NOT NULL, -- JSON, as are the next five
  event        text NOT NULL,
  state_before text NOT NULL,
  state_after  text NOT NULL,
  detail       text NOT NULL,
  patch        text NOT NULL,
  hash         text NOT NULL, -- of the entry before and all the columns above
  PRIMARY KEY (run_id, seq)
);

CREATE TABLE stepchart.snapshots (
  run_id text COLLATE "C" NOT NULL,
  seq    bigint NOT NULL,
  json   text NOT NULL,
  PRIMARY KEY (run_id, seq)
);

-- Programs as they were pinned, by the SHA-256 of their code. A bundle goes when the last run that used it does.
CREATE TABLE stepchart.bundles (
  hash text COLLATE "C" PRIMARY KEY,
  code text NOT NULL
);

CREATE TABLE stepchart.run_bundles (
  run_id text COLLATE "C" NOT NULL,
  hash   text COLLATE "C" NOT NULL REFERENCES stepchart.bundles,
  PRIMARY KEY (run_id, hash)
);

CREATE INDEX run_bundles_by_hash ON stepchart.run_bundles (hash);

-- The effects that runs wait for, and which process holds each until when.
-- An instruction that a headless agent may take is here too, under minus its step number.
CREATE TABLE stepchart.effects (
  run_id      text COLLATE "C" NOT NULL,
  effect_id   bigint NOT NULL,
  attempts    integer NOT NULL,
  owner       text,
  lease_until bigint NOT NULL DEFAULT 0,
  PRIMARY KEY (run_id, effect_id)
);

-- The line that a deleted run leaves behind.
CREATE TABLE stepchart.deletions (
  run_id    text COLLATE "C" PRIMARY KEY,
  program   text NOT NULL,
  project   text NOT NULL,
  head_hash text NOT NULL,
  at        text NOT NULL,
  caller    text NOT NULL
);

-- Who may call the HTTP server, in which project, and to do what.
CREATE TABLE stepchart.tokens (
  name       text COLLATE "C" PRIMARY KEY,
  hash       text COLLATE "C" NOT NULL UNIQUE,
  project    text NOT NULL,
  allowed    text NOT NULL CHECK (allowed IN ('drive', 'approve', 'read')),
  created_at text NOT NULL
);
