import MiniSearch from 'minisearch';
import { subjectTermsOf, termsOf } from './termsOf.js';

export interface Searchable {
  /** The words that say what it is about: a title, a description, tags. */
  readonly heading: string;
  readonly text: string;
  /** Of a lesson: the goal of the run that taught it. */
  readonly topic?: string;
}

interface Match<T> {
  readonly item: T;
  /** The terms that it shares with the query. One counts twice in its heading, or in both its text and its topic. */
  readonly shared: number;
}

/** The items that share a term with the query, the best first. */
export function rank<T extends Searchable>(query: string, items: readonly T[]): T[] {
  return search(query, items, termsOf).map(({ item }) => item);
}

/** The items that have the topic's subject, the best first. */
export function findRelevant<T extends Searchable>(topic: string, items: readonly T[]): T[] {
  // A longer topic shares more words by chance. Scores cannot be the floor: they depend on what else is indexed.
  const { size } = new Set(subjectTermsOf(topic));
  const floor = Math.min(size, Math.max(2, Math.floor(Math.log2(size))));
  return search(topic, items, subjectTermsOf).flatMap(({ item, shared }) => (shared >= floor ? [item] : []));
}

function search<T extends Searchable>(
  query: string,
  items: readonly T[],
  tokenize: (text: string) => string[],
): Match<T>[] {
  const index = new MiniSearch({ fields: ['heading', 'text', 'topic'], tokenize });
  index.addAll(items.map(({ heading, text, topic }, id) => ({ id, heading, text, topic })));
  return index
    .search(query, { boost: { heading: 3 }, tokenize: (text) => [...new Set(tokenize(text))] })
    .map(({ id, match }) => ({
      item: items[id] as T,
      shared: Object.values(match).reduce((sum, fields) => sum + (fields.includes('heading') ? 2 : fields.length), 0),
    }));
}
