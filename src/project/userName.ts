import { userInfo } from 'node:os';

export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // In a container the user's id often has no name.
    return `uid ${process.getuid?.()}`;
  }
}
