export const description =
  'Start here with any goal, in any language: picks the installed program that fits and runs it, or composes one.';
