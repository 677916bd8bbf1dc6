// The links of a view that lead nowhere.
import type { Range } from "../calls/template-call.js";
import { HOLE, textOf } from "../text/pieces.js";
import { suggestedPath } from "../verdict/suggestion.js";
import type { Death } from "../verdict/verdict.js";
import { isUnrendered } from "./family.js";
import { deathsIn } from "./findings.js";
import type { ServedView } from "./served-view.js";

export interface DeadLink {
  readonly range: Range;
  readonly death: Death;
  /** Whether nothing renders its view. */
  readonly isUnrendered: boolean;
  /** What turns it into the nearest route's path. */
  readonly fix: { readonly range: Range; readonly text: string } | undefined;
}

/** There is a fix where one run of literal text changes, and the link spells that run just once. */
function fixOf(text: string, range: Range, death: Death): DeadLink["fix"] {
  const before = textOf(death.path).split(HOLE);
  const after = textOf(suggestedPath(death) ?? death.path).split(HOLE);
  const [index = -1, another] = [...before.keys()].filter((at) => before[at] !== after[at]);
  const [old, replacement] = [before[index], after[index] ?? ""];
  // Any other character would have to be escaped for its place in the view.
  if (!old || another || before.length !== after.length || !/^[\w/.~-]+$/.test(replacement)) {
    return undefined;
  }
  const [head = "", ...rest] = text.slice(...range).split(old);
  const start = range[0] + head.length;
  return rest.length === 1 ? { range: [start, start + old.length], text: replacement } : undefined;
}

export function deadLinksOf(served: ServedView): DeadLink[] {
  const { file, text, place, servers, family } = served;
  return Array.from(deathsIn(served), ([{ range }, death]) => ({
    range,
    death,
    isUnrendered:
      place.kind !== "page" &&
      servers.every(({ catalog }) => isUnrendered(family(), catalog.project, file)),
    fix: fixOf(text, range, death),
  }));
}
