/** Where each form is saved, within the project. */
export const fileOf = {
  chart: (name: string) => `.claude/sequencer/programs/${name}.json`,
  skill: (name: string) => `.claude/skills/${name}/SKILL.md`,
};

export type Form = keyof typeof fileOf;
