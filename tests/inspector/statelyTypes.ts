import type { StatelyInspectionEvent } from '@statelyai/inspect';
import type { Message } from '../../src/inspector/stately/messages.js';

export const fits = (message: Message): StatelyInspectionEvent => message;
