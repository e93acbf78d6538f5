// The entry of what runs in QuickJS around a program in code.
import './globals.js';
import { listen } from './listen.js';

listen();
