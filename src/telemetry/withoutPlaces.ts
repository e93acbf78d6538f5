import type { Remote } from '../runs/Remote.js';
import type { Masker } from './Masker.js';
import { mapLeaves } from './masking/mapLeaves.js';

/** Readers keep what they have masked for as long as the masker is the same one. */
const made = new WeakMap<Masker, { workspace: string; hiding: Masker }>();

/** A masker for a remote caller, which also puts labels for the server's folders and a run's workspace. */
export function withoutPlaces(masker: Masker, remote: Remote, workspace: string): Masker {
  const known = made.get(masker);
  if (known?.workspace === workspace) return known.hiding;
  const hide = (text: string): string => (/[/\\]/.test(text) ? remote.hide(text, workspace) : text);
  const hiding: Masker = {
    text: (text) => hide(masker.text(text)),
    value: <T>(value: T) => mapLeaves(masker.value(value), hide) as T,
    learn: masker.learn,
    get learnt() {
      return masker.learnt;
    },
    get problem() {
      return masker.problem && hide(masker.problem);
    },
  };
  made.set(masker, { workspace, hiding });
  return hiding;
}
