-- Marks the runs that a worker serves: handed to headless agents, and not stopped.
-- The instructions that those agents may take are leased as rows of `effects`, each under minus its step number.
ALTER TABLE runs ADD COLUMN unattended INTEGER NOT NULL DEFAULT 0;
