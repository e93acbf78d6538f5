import type { Command } from 'commander';
import type { Invoke } from '../Invocation.js';

export function addScaffoldCommands(_program: Command, _invoke: Invoke): void {}
