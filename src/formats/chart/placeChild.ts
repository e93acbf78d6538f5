import { getOwn, isRecord, type Json } from '../../values/json.js';
import { validatorFor } from '../../values/schema.js';
import { quote } from '../../values/text.js';
import { slugOf } from '../procedure/Names.js';
import type { Child, Param, Work } from '../procedure/Procedure.js';
import { bullets, literal, mayBeMissing, namedValues, paragraphs, showParam } from '../procedure/template.js';

/** The schema of the params of each program that a chart may run, by its name. */
export type Programs = ReadonlyMap<string, Json>;

const SAMPLES: Readonly<Record<string, Json>> = { integer: 1, number: 1.5, boolean: true, array: [], object: {} };

/** A child that can be run as a program stays one. Any other becomes an instruction, so that the chart always runs. */
export function placeChild(
  child: Child,
  params: readonly Param[],
  programs: Programs,
  warn: (message: string) => void,
): Work {
  const { workflow, inputs, text, fields } = child;
  const name = [workflow, slugOf(workflow).toLowerCase()].find((spelling) => programs.has(spelling));
  const obstacle =
    name === undefined ? 'no other program has that name' : whyInputsDoNotFit(child, params, programs.get(name) ?? {});
  if (name !== undefined && obstacle === undefined) return { ...child, workflow: name };
  warn(`The child workflow ${quote(workflow)} becomes an instruction, since ${obstacle}.`);
  const task = paragraphs(
    `Carry out the workflow ${literal(workflow)}.`,
    text,
    bullets('Its inputs:', namedValues(inputs, String)),
  );
  return { kind: 'instruction', title: literal(workflow), text: task, fields };
}

function whyInputsDoNotFit({ inputs }: Child, params: readonly Param[], schema: Json): string | undefined {
  const { properties, additionalProperties } = isRecord(schema)
    ? schema
    : { properties: {}, additionalProperties: false };
  const unknown = Object.keys(inputs).find((key) => !(isRecord(properties) && Object.hasOwn(properties, key)));
  if (unknown !== undefined && !additionalProperties) return `that program has no param ${quote(unknown)}`;
  const choices = Object.entries(inputs).map(([key, value]) => ({ key, values: valuesOf(value, params) }));
  const validate = validatorFor(schema, { fillDefaults: true });
  const rounds = Math.max(1, ...choices.map(({ values }) => values.length));
  for (let round = 0; round < rounds; round++) {
    const problems = validate(
      structuredClone(Object.fromEntries(choices.map(({ key, values }) => [key, values[round] ?? values[0]]))),
    );
    if (problems !== undefined) return `its inputs do not fit that program's params (${problems})`;
  }
  return undefined;
}

/** What an input may come to in a run. Any template but a lone param gives text, and stands for that itself. */
function valuesOf(value: Json, params: readonly Param[]): readonly Json[] {
  const param = params.find((other) => showParam(other) === value);
  if (!param) return [value];
  const { enum: values, type } = param.schema;
  return [
    ...(Array.isArray(values) ? values : [getOwn(SAMPLES, String(type)) ?? value]),
    ...(mayBeMissing(param) ? [''] : []),
  ];
}
