const MARKS = [
  /^[^\p{L}\p{N}]*$/u,
  /^\W*(todo|to do|tbd|tbc|tba|fixme|xxx+|n\/a|placeholder( text)?|to be (decided|determined|defined|written))\W*$/i,
  /^(todo|tbd|fixme|placeholder)( ?:| [-–—] | (write|fill|describe|add|define|decide|later)\b)/i,
  /^(lorem ipsum|fill (me |this )?in( later)?\W*$)/i,
  /[[(<](TODO|TBD|FIXME)[\])>]|(:|\bis|\bare) TBD\b|(\sTBD|: TODO)\W*$/,
  // All of it is a blank of a template.
  /^(<[^<>]*>|\[[^[\]]*\]|\{\{[^{}]*\}\}|_[^_]* [^_]*_)$/,
];

/** Whether text only keeps a place. "Remove the TODO comments" does not. */
export function isPlaceholder(text: string): boolean {
  return MARKS.some((mark) => mark.test(text.trim().slice(0, 2000)));
}
