// The fields and headers that a request carries. A server may take its verb from one of them.
import { HOLE } from "../../text/pieces.js";
import { type Expression, runsOf, stringOf } from "./expression.js";
import { type Element, attributeText, valuesOf } from "./markup.js";

export type Values = ReadonlyMap<string, string | undefined>;

export const NO_VALUES: Values = new Map();
export const UNKNOWN_VALUES: Values = new Map([[HOLE, undefined]]);

/** The fields of a form's controls. One that may be left out, or that a user sets, has no known value. */
export function fieldsOf(
  controls: readonly Element[],
  owner: Element | undefined,
  mayHaveMore: boolean,
): Values {
  const fields = new Map(mayHaveMore ? UNKNOWN_VALUES : NO_VALUES);
  for (const control of controls) {
    const [name] = valuesOf(control, "name");
    if (!name) continue;
    const key = runsOf(name)
      .map((run) => stringOf(run) ?? HOLE)
      .join("");
    const isSure =
      !fields.has(key) &&
      control.name === "input" &&
      !/^(?:radio|checkbox|submit)$/i.test(attributeText(control, "type") ?? "") &&
      valuesOf(control, "value").length === 1 &&
      control.branch() === owner?.branch();
    fields.set(key, isSure ? attributeText(control, "value") : undefined);
  }
  return fields;
}

/** The entries of a script's object, also where it is made into a body or into headers. */
export function valuesIn(given: Expression | undefined, spell = (key: string) => key): Values {
  if (!given) return NO_VALUES;
  const isWrapped =
    given.kind === "call" && /^(?:JSON\.stringify|URLSearchParams|Headers)$/.test(given.callee);
  const object = isWrapped ? given.items[0] : given;
  return object?.kind === "object"
    ? new Map(object.entries.map(({ key, value }) => [spell(key) || HOLE, stringOf(value)]))
    : UNKNOWN_VALUES;
}
