const USE = 'use|run|start|nutze|benutze|verwende|starte|usa|utiliza|ejecuta|utilise|lance|используй|запусти';
const WITH = 'with|using|via|through|mit|avec|con|com|через';
const OPENING = String.raw`(?:^|[.!?;,\n。，]\s*)(?:(?:please|can you|could you|let's|just|now|i(?: want| need|'d like| would like)(?: you)? to|bitte|请)\s*)*`;
const THE = "(?:(?:the|stepchart['’]s)\\s+)?";
const MARK = '[`"\'“”「」]';
const DENIAL =
  /\b(?:not|never|without|instead|dont|nicht|kein|ohne|pas|sans|sin)\b|n['’]t\b|不要|别|ないで|(?:^|\s)не\s/iu;

/** The one program that a goal asks for by name. A name that only occurs in it, as a word or in a path, is not that. */
export function namedIn(goal: string, names: readonly string[]): string | undefined {
  const text = goal.slice(0, 2000).trim();
  const [only, other] = names.filter((name) => isAskedFor(name, text));
  return other ? undefined : only;
}

/** Whether there is more to a goal than the name of its program. */
export function saysMoreThan(name: string, goal: string): boolean {
  const filler = new RegExp(`${literal(name)}|\\b(?:${USE}|please|the|program|workflow)\\b`, 'giu');
  return /[\p{L}\p{N}]/u.test(goal.replace(filler, ''));
}

function isAskedFor(name: string, goal: string): boolean {
  const word = String.raw`${MARK}?/?${literal(name)}${MARK}?(?![\w/-]|\.\w)`;
  const called = String.raw`${THE}(?:${word}\s+(?:program|workflow)\b|(?:program|workflow)\s+${word})`;
  // A name such as `learn` is also a plain word. With or without a hyphen, one may describe a thing: "the code-review bot".
  const isPlain = /^\p{L}+$/u.test(name);
  const alone = String.raw`${word}(?=\s*(?:$|[:：,，.;!。\n]|(?:to|on|for|with|and|please)\b))`;
  const bare = isPlain ? alone : `${word}|${THE}${alone}`;
  const ways = [
    String.raw`^/${literal(name)}(?=$|[\s:,])`,
    String.raw`^${word}\s*(?:$|[:：\n])`,
    String.raw`${OPENING}(?:${USE})\s+(?:${called}|${bare})`,
    String.raw`(?:^|\s)(?:${WITH}|${USE})\s+${called}`,
    ...(isPlain
      ? []
      : [
          String.raw`^${word}(?!\s+(?:is|was|has|does|fails|crashes|should)\b)`,
          String.raw`\s(?:using|via)\s+${THE}${alone}`,
          String.raw`(?:使用|用|运行)\s*${word}`,
          String.raw`(?<![\w/-])${word}\s*(?:を使|を実行)`,
        ]),
  ];
  const found = new RegExp(ways.join('|'), 'iu').exec(goal);
  const clause =
    found &&
    goal
      .slice(0, found.index + found[0].length)
      .split(/[.!?;,\n。，](?=.)/u)
      .at(-1);
  return Boolean(found) && !DENIAL.test(clause ?? '');
}

function literal(name: string): string {
  return name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
