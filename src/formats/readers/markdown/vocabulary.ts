// The words by which a page names its parts.

const STEP = 'step|schritt|étape|etape|paso|passo|stap|steg|krok|adım|bước|шаг|крок|步骤|步驟|ステップ|手順|단계';
const PHASE = 'phase|stage|fase|etapa|этап|фаза|阶段|階段|フェーズ';
const NUMBER = String.raw`\d+(?:\.\d+)*[a-z]?|one|two|three|four|five|six|seven|eight|nine|ten|[ivx]+|[a-h](?= ?[:.)—–])`;
const END = String.raw`(?![a-z\d])(?: (?:of|/) \d+)?\s*[:：.)、—–-]*\s*`;
const LABELLED = new RegExp(
  String.raw`^[^\p{L}\p{N}]*(?:(?:(?<step>${STEP})|${PHASE})\s*#?(?<number>${NUMBER})|第\s*(?<ordinal>[\d一二三四五六七八九十]+)\s*(?:(?<step2>步)|阶段|階段)|(?<counted>\d+)\s*단계)${END}`,
  'iu',
);

export interface Label {
  /** Whether it says "step", as against "phase". */
  readonly isStep: boolean;
  readonly number: string;
  /** The title without the label. */
  readonly subject: string;
}

/** Reads `Step 2: Draft` and `PHASE 0 - SET UP`. */
export function labelOf(title: string): Label | undefined {
  const { 0: label, groups = {} } = LABELLED.exec(title) ?? { 0: undefined, groups: undefined };
  if (label === undefined) return undefined;
  const { step, step2, number, ordinal, counted } = groups;
  return {
    isStep: !!(step ?? step2 ?? counted),
    number: (number ?? ordinal ?? counted ?? '').toLowerCase(),
    subject: title.slice(label.length),
  };
}

/** Reads `2. Draft`. */
export function numberingOf(title: string): Label | undefined {
  const [label, number = ''] = /^(\d{1,3})(?:\\?[.):、](?!\d)| [—–-])\s*/.exec(title) ?? [];
  return label === undefined ? undefined : { isStep: true, number, subject: title.slice(label.length) };
}

const SECTIONS = {
  steps:
    /^((\S+ ){0,2}steps|step.by.step.*|procedure|process|workflow|instructions|pipeline|phases|schritte|ablauf|étapes|pasos|passos|шаги|步骤|步驟|流程|手順)$/,
  inputs: /^((required )?inputs?|parameters|arguments|eingaben?|entrées|entradas|输入|入力)$/,
  validation:
    /^(self.healing.*|self.review|(final )?(validation|verification)( checklist| criteria| steps)?|(success|acceptance) criteria|definition of done|validierung|validación|验证|検証)$/,
  output: /^(final )?(outputs?|report)( format)?$/,
  telemetry: /^((self.evolution )?telemetry|learnings capture)$/,
  // A numbered list in one of these is not the procedure.
  other:
    /^((important|strict|general|key|critical|ground|shared|common|safety|usage|additional|implementation|technical|table of) )?(rules|notes?|examples?|triggers?|team|references?|prerequisites|requirements|constraints|guidelines|principles|tips|troubleshooting|faq|contents|when to use|next steps|do not|see also|best practices|regeln|règles|reglas|规则)$/,
};

/** What is done only when the procedure goes wrong. */
export const CONTINGENCY =
  /^[^\p{L}]*(if |in case|on (failure|error)|when .*(fail|wrong)|(emergency )?roll(ing)?[ -]?back|undo|recovery|troubleshooting|(error|failure) (handling|recovery)|common (problems|issues|mistakes|pitfalls)|edge cases)/iu;

export type SectionKind = keyof typeof SECTIONS;

export function sectionKindOf(title: string): SectionKind | undefined {
  const words = title
    .slice(0, 200)
    .toLowerCase()
    .replace(/\(.*\)/, '')
    .replace(/^[^\p{L}]+|[^\p{L}]+$/gu, '');
  if (labelOf(title)) return undefined;
  const kinds = Object.keys(SECTIONS) as SectionKind[];
  // "Validation steps" and "Next steps" are not the steps.
  return [...kinds.slice(1), 'steps' as const].find((kind) => SECTIONS[kind].test(words));
}

/** A heading's or a label's words, without the marks that make it one. */
export function plainTitle(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^#+ | #+$|\*\*|(?<!\w)__|__(?!\w)/g, '')
    .trim();
}
