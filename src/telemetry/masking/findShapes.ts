import { type Stretch, stretchesOf } from './Stretch.js';

/** The start of a word, which in a command's output may follow a colour code or a spelled-out line break. */
const START = String.raw`(?:(?<![\w-])|(?<=\\[nrt]|\[[\d;]{0,12}m|%3D|%20))`;

// Each takes linear time: it fails within a fixed distance, or begins only once in a run of its own characters.
// `x{20}x*` stands for `x{20,}`, for which V8 keeps a stack that megabytes overflow.
const ANYWHERE = [
  /-----BEGIN [A-Z\d ]{0,40}PRIVATE KEY[A-Z ]{0,10}-----[\s\S]*?(?:-----END [A-Z\d ]{0,60}-----|$)/,
  /gh[pousr]_[A-Za-z\d]{20}[A-Za-z\d]*/,
  /github_pat_\w{20}\w*/,
  /gl(?:pat|rt|dt|ptt)-[\w-]{20}[\w-]*/,
  /xox[abeoprs]-[\w-]{10}[\w-]*/,
  /(?<=hooks\.slack\.com\/services\/)[\w/]+/,
  /(?<=discord\.com\/api\/webhooks\/)[\w/-]+/,
  /pypi-AgE[\w-]{20}[\w-]*/,
  /AGE-SECRET-KEY-1[A-Z\d]+/,
];
const AT_A_WORD = [
  /sk-[\w-]{20}[\w-]*/,
  /(?:[sr]k_(?:live|test)|whsec)_\w{10}\w*/,
  /(?:AKIA|ASIA)[A-Z\d]{16}(?![A-Z\d])/,
  /(?:AIza|ya29\.|GOCSPX-|xapp-|hvs\.|dckr_pat_)[\w-]{20}[\w-]*/,
  /(?:npm|hf|gsk|dop_v1|shpat|lin_api|stepchart)_[A-Za-z\d]{30}[A-Za-z\d]*/,
  /SG\.[\w-]{16,64}\.[\w-]{16}[\w-]*/,
  /eyJ[\w-]{5}[\w-]*\.[\w-]+\.[\w.-]*(?<!\.)/,
];
const AFTER_A_LEAD = [
  /(?<=\b[Bb]earer )(?=[\w.~+/-]{0,19}\d|[\w.~+/-]{20})[\w.~+/-]{8}[\w.~+/=-]*/,
  /(?<=:\/\/[^\s/:"']{0,200}:)[^\s/"']+(?=@)/,
  /(?<=:\/\/)[\w-]{20,200}(?=(?::[\w-]{0,20})?@)/,
  /(?<=\s(?:-u|--user)[ =]["']?[\w.@-]{1,100}:)(?!\d+\b)[^\s"']+/,
];

const either = (patterns: readonly RegExp[]): string => patterns.map(({ source }) => source).join('|');
const SHAPES = new RegExp(`${either(ANYWHERE)}|${START}(?:${either(AT_A_WORD)})|${either(AFTER_A_LEAD)}`, 'g');

/** Secrets that are known by their look: tokens of well-known services, JWTs, private keys, passwords in URLs. */
export function findShapes(text: string): Stretch[] {
  return stretchesOf(SHAPES, text);
}
