-- Who may call the HTTP server, in which project, and to do what.
CREATE TABLE tokens (
  name       TEXT PRIMARY KEY,
  hash       TEXT NOT NULL UNIQUE, -- SHA-256. A token is random and long, so it needs no salt
  project    TEXT NOT NULL,
  allowed    TEXT NOT NULL CHECK (allowed IN ('drive', 'approve', 'read')),
  created_at TEXT NOT NULL
) STRICT, WITHOUT ROWID;
