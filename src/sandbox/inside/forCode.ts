// The entry of what runs in QuickJS around a program in code.
import './globals.js';
import { listen } from './answer.js';

listen();
