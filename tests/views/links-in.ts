import { HOLE, showPieces } from "../../src/text/pieces.js";
import { readView } from "../../src/views/view.js";

/** A view's links as "VERB path". Several verbs or readings of one link have a bar between them.
 * The fields that a POST is known to have follow in brackets, with "?" for what is not known. */
export function linksIn(extension: string, text: string) {
  return readView(`view.${extension}`, text).links.map(
    ({ verbs, readings, fields = [] }) =>
      `${verbs?.join("|") ?? "*"} ${readings.map(showPieces).join("|")}` +
      [...fields].map(([key, value = "?"]) => ` [${key.replace(HOLE, "?")}=${value}]`).join(""),
  );
}

/** The text that each link of a view would be underlined at. */
export function placesIn(extension: string, text: string) {
  return readView(`view.${extension}`, text).links.map(({ range }) => text.slice(...range));
}
