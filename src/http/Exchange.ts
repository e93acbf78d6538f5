import type { HttpBindings } from '@hono/node-server';
import type { Visit } from '../runs/remote/Remote.js';
import type { Fields } from './Log.js';

/** What the routes know of a request. */
export interface Exchange {
  Bindings: HttpBindings;
  Variables: {
    visit: Visit;
    /** What a route adds to the request's line in the log. */
    noted: Fields;
  };
}
