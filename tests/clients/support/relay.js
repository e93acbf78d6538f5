// Keeps a network namespace alive until its input ends. The scripted model is in the test's process, outside, so
// this passes one loopback port on to the model's socket file, and prints the port.
import { execFileSync } from 'node:child_process';
import { connect, createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { pipeline } from 'node:stream';

const [ip, socketFile] = process.argv.slice(2);

execFileSync(ip, ['link', 'set', 'lo', 'up']);
const interfaces = Object.keys(networkInterfaces()).join(', ');
if (interfaces !== 'lo') throw new Error(`The namespace should have only loopback, but has: ${interfaces}`);

const server = createServer((client) => pipeline(client, connect(socketFile), client, () => {}));
server.listen(0, '127.0.0.1', () => console.log(server.address().port));
process.stdin.on('end', () => process.exit()).resume();
