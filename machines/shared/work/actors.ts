import { instruction } from 'stepchart';
import { judge } from '../evidence/judge.js';
import { report } from '../stages/schemas.js';
import { stage } from '../stages/stage.js';
import { passChecks } from './passChecks.js';
import { plan } from './plan.js';
import { prepare } from './prepare.js';

/** What every program that changes code invokes. */
export const actors = { prepare, plan, passChecks, judge, stage: stage(instruction({ schema: report })) };
