import type { Command } from 'commander';
import type { Invoke } from '../Invocation.js';

export function addExportCommand(_program: Command, _invoke: Invoke): void {}
