/** How many seeds, kills or rounds a test takes: a few in `npm test`, and all in `npm run test:long`. */
export const sized = ({ quick, long }) => (import.meta.env.MODE === 'long' ? long : quick);
