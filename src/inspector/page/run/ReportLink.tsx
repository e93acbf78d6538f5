import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { apiUrl, responseTo } from '../live/request.js';
import { isRemote } from '../live/token.js';
import { Icon } from '../parts/Icon.js';

const KEPT_MS = 60_000;

export function ReportLink({ id }: { id: string }): VNode {
  const [problem, setProblem] = useState<string>();
  const url = apiUrl(['runs', id, 'report']);

  /** A link sends no header, and so no token of a remote page. */
  async function download(event: Event): Promise<void> {
    event.preventDefault();
    try {
      // As HTML, the file could be opened under this page's origin.
      const file = new Blob([await (await responseTo(url)).blob()], { type: 'application/octet-stream' });
      const href = URL.createObjectURL(file);
      Object.assign(document.createElement('a'), { href, download: `stepchart-${id}.html` }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
      setProblem(undefined);
    } catch (error) {
      setProblem((error as Error).message);
    }
  }

  return (
    <>
      {problem && (
        <span class="problem" role="alert">
          {problem}
        </span>
      )}
      <a
        class="button"
        href={url}
        download
        title="One HTML file, to attach to a pull request"
        onClick={isRemote ? download : undefined}
      >
        <Icon name="download" /> Report
      </a>
    </>
  );
}
