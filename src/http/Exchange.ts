import type { HttpBindings } from '@hono/node-server';
import type { Visit } from '../runs/Remote.js';
import type { Fields } from './Log.js';

/** What the routes know of a request. */
export interface Exchange {
  Bindings: HttpBindings;
  Variables: {
    visit: Visit;
    /** What its line in the log says besides. */
    noted: Fields;
  };
}
