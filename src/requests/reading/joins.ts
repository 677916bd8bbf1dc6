// The ways in which libraries put a base and a URL together.
import { withOneSlash } from "../../interpreter/strings.js";
import type { TracedPiece } from "../../interpreter/values.js";
import { textOf } from "../../text/pieces.js";

type Pieces = readonly TracedPiece[];

/** Gives what is left of the base, and of the URL. */
export type Join = (base: Pieces, url: Pieces) => [Pieces, Pieces];

export const asWritten: Join = (base, url) => [base, url];

/** One slash between the two, and none before a query. */
export const bySlash: Join = (base, url) =>
  /^[^?#]/.test(textOf(url)) ? withOneSlash(base, url) : [base, url];
