import type { VNode } from 'preact';
import type { BoardPage } from '../../board/BoardPage.js';
import { linkWith } from '../address.js';
import { apiUrl } from '../live/request.js';
import { useData } from '../live/useData.js';
import { BoardView } from './BoardView.js';

/** A run that has a board shows it first, with its chart a click away. Any other shows only its chart. */
export function BoardOrChart({ id, query, children }: { id: string; query: URLSearchParams; children: VNode }): VNode {
  const { data: page = {} } = useData<BoardPage>(apiUrl(['runs', id, 'board'], { at: query.get('at') }), { rest: 2 });
  const hasBoard = page.lanes !== undefined || page.problem !== undefined;
  const showsBoard = hasBoard && query.get('view') !== 'chart' && !query.has('in');
  return (
    <>
      {hasBoard && (
        <nav class="views" aria-label="View">
          <a href={linkWith({ view: null, in: null })} aria-current={showsBoard || undefined}>
            Board
          </a>
          <a href={linkWith({ view: 'chart' })} aria-current={!showsBoard || undefined}>
            Chart
          </a>
          <span class="one-line faint">{page.title}</span>
        </nav>
      )}
      {showsBoard ? <BoardView page={page} query={query} /> : children}
    </>
  );
}
