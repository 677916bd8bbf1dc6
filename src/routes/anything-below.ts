import { type Spelling, text, toSpelling } from "../runtime/spelling.js";

/** Stands for routes that cannot be read: anything at or below the literal start of `path`. */
export function anythingBelow(path: string): Spelling[] {
  const start = path.replace(/\/[^/]*[:*{(].*$|\/$/s, "");
  return [
    toSpelling("", [text(start || "/")]),
    toSpelling("", [text(`${start}/`), { type: "wildcard", name: "rest" }]),
  ];
}
