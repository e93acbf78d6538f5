export type { View } from '../runs/view/view.js';
export type { ExploredFault, Report } from './explore/Report.js';
export { type ExploreOptions, explore } from './explore.js';
export { type CommandResult, type Stubs, stillRunning } from './Stubs.js';
export { type StartOptions, start } from './start.js';
export type { TestRun } from './TestRun.js';
