const BLANKS =
  /^(|todo|to do|tbd|tbc|tba|fixme|xxx+|n a|placeholder( text)?|to be (decided|determined|defined|written)|fill (me |this )?in( later)?)$/;

const MARKS = [
  /^(todo|tbd|fixme|placeholder)( ?:| [-–—] | (write|fill|describe|add|define|decide|later)\b)/i,
  /^lorem ipsum/i,
  /^(?![Nn]o(ne|thing)?\b).*([[(<](TODO|TBD|FIXME)[\])>]|(:|\bis|\bare) TBD\b|(\sTBD|: TODO)[\s.!?]*$)/s,
  /[[<](insert|fill in|describe) [^[\]<>]*[\]>](?!\()/i,
  // All of it is a blank of a template.
  /^(<[^<>]*>|\[[^[\]]*\]|\{\{[^{}]*\}\}|_[^_]* [^_]*_)$/,
];

/** Whether text says nothing at all, as `n/a` and `...` do. */
export function isBlank(text: string): boolean {
  return BLANKS.test((text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join(' '));
}

/** Whether text in a plan only keeps a place. "Remove the TODO comments" does not. */
export function isPlaceholder(text: string): boolean {
  return isBlank(text) || MARKS.some((mark) => mark.test(text.trim().slice(0, 2000)));
}
