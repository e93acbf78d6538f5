import type { Remote } from '../../runs/remote/Remote.js';
import type { Masker } from './Masker.js';
import { mapLeaves } from './mapLeaves.js';

/** The same masker gives the same wrapper, since the inspector caches masked text by the identity of its masker. */
const made = new WeakMap<Masker, { workspace: string; hiding: Masker }>();

/** A masker for a remote caller, which also replaces the server's folders and the run's workspace by labels. */
export function withoutPaths(masker: Masker, remote: Remote, workspace: string): Masker {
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
