import { Hono } from 'hono';
import { LRUCache } from 'lru-cache';
import type { Visit } from '../../runs/remote/Remote.js';
import { quote } from '../../values/text.js';
import { Layouts } from '../data/Layouts.js';
import { Inspector } from '../Inspector.js';
import { assets } from './assets.js';
import { createApi } from './createApi.js';
import { pageHeaders } from './pageHeaders.js';

/** The inspector of `serve --http`. Each token has one of its own, over the service as that token may use it. */
export class SharedInspector {
  readonly #page = new Hono().use(pageHeaders()).route('/', assets());
  readonly #apis = new LRUCache<string, Hono>({ max: 50 });
  readonly #stop: AbortSignal;
  #layouts: Layouts | undefined;

  constructor(stop: AbortSignal) {
    this.#stop = stop;
  }

  /** The page's own files hold nothing of any run, and need no token. */
  async page(request: Request): Promise<Response> {
    return this.#page.fetch(request);
  }

  async api(request: Request, visit: Visit): Promise<Response> {
    const { name, right, project, isAtHome } = visit.remote;
    // The page shows a machine's context, which an agent is not meant to see.
    if (right === 'drive') {
      const message = `The token ${quote(name)} drives runs. The inspector takes one that approves or reads, from: stepchart token add NAME --right approve`;
      return Response.json({ ok: false, error: 'Forbidden', message }, { status: 403 });
    }
    const key = JSON.stringify([name, right, project, isAtHome]);
    const api = this.#apis.get(key) ?? this.#apiFor(visit);
    this.#apis.set(key, api);
    return api.fetch(request);
  }

  #apiFor(visit: Visit): Hono {
    this.#layouts ??= new Layouts();
    const inspector = new Inspector(visit, { hasTerminal: false }, this.#stop, this.#layouts);
    return new Hono().use(pageHeaders()).route('/', createApi(inspector));
  }
}
