import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Reply } from '../runs/answer.js';
import type { JobOutcome, Performer } from '../runs/effects/Job.js';
import type { Usage } from '../runs/journal/entries.js';
import { schemaFile } from '../runs/runFolder.js';
import type { Service } from '../runs/Service.js';
import type { Json } from '../values/json.js';
import { limits, mebibytes } from '../values/limits.js';
import type { Report } from './agents/Agent.js';
import { diagnose, type Failure } from './agents/diagnose.js';
import { findReply } from './agents/findReply.js';
import type { Errand } from './Errand.js';
import type { UnattendedRun } from './UnattendedRun.js';

export type Attempted = { readonly usage: Usage } & ({ readonly reply: Reply } | Failure);

const DEFAULT_TIMEOUT_MINUTES = 60;
/** A child with these would take itself for part of the conversation that started the runner. */
const CALLERS_VARIABLES = ['CLAUDE_CODE_SESSION_ID', 'CLAUDECODE', 'CLAUDE_PROJECT_DIR'];

/** Has one fresh agent try a step. It runs as a command does, so its process tree ends even if this process is killed. */
export async function attempt(
  { project, log }: Service,
  performer: Performer,
  { id, snapshot }: UnattendedRun,
  errand: Errand,
  signal: AbortSignal,
): Promise<Attempted> {
  const { agent, instruction } = errand;
  const file = schemaFile(project, id, instruction.step_no);
  const saveSchema = (schema: Json): string => {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, JSON.stringify(schema));
    return file;
  };
  const { timeoutMs = (instruction.timeout_minutes || DEFAULT_TIMEOUT_MINUTES) * 60_000 } = snapshot.unattended;
  try {
    const { argv, stdin } = agent.launch({ ...errand, saveSchema });
    const outcome = await performer.perform(
      {
        kind: 'command',
        workspace: snapshot.workspace,
        argv,
        stdin,
        env: { STEPCHART_UNATTENDED: '1' },
        inSandbox: snapshot.settings.sandbox !== undefined,
        unset: CALLERS_VARIABLES,
        timeoutSeconds: timeoutMs / 1000,
        mostOutputBytes: limits.agentOutputBytes,
      },
      signal,
    );
    const { stdout = '', stderr = '' } = (outcome.error ?? outcome.output ?? {}) as Printed;
    const report = agent.read(stdout, stderr);
    if (report.notice) log(`Step ${instruction.step_no}: ${report.notice}`);
    return { usage: { agent: agent.name, ...report.usage }, ...judge(errand, outcome, report, timeoutMs) };
  } finally {
    rmSync(file, { force: true });
  }
}

interface Printed {
  readonly stdout?: string;
  readonly stderr?: string;
}

function judge(
  { agent, instruction }: Errand,
  { output, error }: JobOutcome,
  { text, failure }: Report,
  timeoutMs: number,
): { reply: Reply } | Failure {
  const { name } = agent;
  if (output) {
    if (failure !== undefined) return diagnose(agent, 'failed', failure);
    if (text?.trim()) return { reply: findReply(text, instruction.expect_schema) };
    return { reason: 'noAnswer', message: `${name} ended without printing an answer.` };
  }
  switch (error?.reason) {
    case undefined:
      return { reason: 'cutOff', message: `${name} was ended before it had answered.` };
    case 'notFound':
      return { reason: 'missing', message: `${name} could not start: ${causeIn(error.message)}. ${agent.toInstall}` };
    case 'timeout':
      return { reason: 'timeout', message: `${name} was ended after its time of ${timeoutMs / 1000} seconds.` };
    case 'invalidResult':
      return { reason: 'tooLarge', message: `${name} printed more than ${mebibytes(limits.agentOutputBytes)}.` };
    case 'exit': {
      const ending = error.exitCode === null ? 'was killed' : `exited with code ${error.exitCode}`;
      return diagnose(agent, ending, failure || error.stderr || error.stdout || '', error.exitCode);
    }
    default:
      return { reason: 'crash', message: `${name} was lost. ${error?.message}` };
  }
}

/** A command's message begins with its whole command line, which for a client holds the schema. */
function causeIn(message: string): string {
  return /could not start \((.*)\)\. /.exec(message)?.[1] ?? message;
}
