/** Only the sandbox has this module. Part of the stored format. */
export const SANDBOX_MODULE = 'stepchart:sandbox/1';

/**
 * Opens each bundle that was built for the sandbox, and so is pinned with it under its hash. Whichever process reads
 * the bundle knows by this not to run it, and a release that has no sandbox fails before the program's first line.
 */
export const SANDBOX_MARK = `"use strict";require(${JSON.stringify(SANDBOX_MODULE)});`;

export function isMarked({ code }: { readonly code: string }): boolean {
  return code.startsWith(SANDBOX_MARK);
}

/** esbuild writes this and a colon before the path of each file of such a bundle. */
export const SANDBOX_NAMESPACE = 'sandbox';

export function withoutNamespace(path: string): string {
  return path.startsWith(`${SANDBOX_NAMESPACE}:`) ? path.slice(SANDBOX_NAMESPACE.length + 1) : path;
}
