// What a run may turn out to need when it is only looked at. Get it through `loadDueWork`.
export { perform } from '../effects/perform.js';
export { refuseWorkOutside } from '../effects/refuseWorkOutside.js';
export { fireTimers } from './fireTimers.js';
