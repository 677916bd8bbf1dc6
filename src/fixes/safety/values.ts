// What each value can be. A path value is safe if the helper writes whatever it can be as the link did.
import type ts from "typescript";
import { cannotBind, slotsOf } from "../../catalog/slots.js";
import { readHole } from "../../links/holes.js";
import { type PathMatch, matchIn } from "../../links/path-match.js";
import type { CodePiece } from "../../links/path-text.js";
import { HOLE, textOf } from "../../text/pieces.js";
import type { LinkChange } from "../change.js";
import type { TypedUrl } from "../typed-url.js";
import { SAMPLE } from "../url-values.js";
import { rangeOf } from "./value-range.js";

function quoted(node: ts.Node): string {
  return `"${node.getText().replace(/\s+/g, " ")}"`;
}

/** Whether the path still leads to its action, with the same value, when `text` stands for `piece`. */
function staysOnRoute({ path, match }: LinkChange, piece: CodePiece, text: string): boolean {
  const filled = path.path.map((other) => (other === piece ? { text } : other));
  const whole = textOf(filled);
  return (
    !/\/\/|\/\.\.?(\/|$)/.test(whole) &&
    matchIn(match.app, { ...path, path: filled, text: whole })?.route === match.route
  );
}

function placeOf({ spelling }: PathMatch, key: string): "param" | "wildcard" | undefined {
  return spelling.tokens.flatMap((token) =>
    token.type !== "text" && token.name === key ? token.type : [],
  )[0];
}

function pieceDoubt(
  change: LinkChange,
  key: string,
  piece: CodePiece,
  isWhole: boolean,
): string | undefined {
  const { path, match, url } = change;
  const { project } = path.catalog;
  if (piece.text !== HOLE || !piece.expression) return undefined;
  const { value, encoding, maySpan } = readHole(project, piece.expression);
  const name = quoted(value);
  if (encoding === "encoded") return `${name} seems to be encoded already`;
  if (encoding === "unknown") {
    return `${name} may be encoded already or hold slashes (if not, put encodeURIComponent around it)`;
  }
  // A wildcard splits its value at slashes, and a parameter encodes them.
  if (placeOf(match, key) === "wildcard" ? encoding === "wrapped" : maySpan) {
    return `the helper would treat a slash in ${name} differently`;
  }

  const { texts, emptiness } = rangeOf(project, value);
  if (isWhole && emptiness) return `${name} ${emptiness}`;
  // An optional segment is often left empty on purpose, which the helper refuses.
  const { checker } = project;
  const isOptional = url.plan.layouts.some(
    ({ mask }) => !(mask & (1 << url.plan.keys.indexOf(key))),
  );
  const takesEmpty = (): boolean =>
    checker.isTypeAssignableTo(checker.getStringLiteralType(""), checker.getTypeAtLocation(value));
  if (isWhole && isOptional && takesEmpty()) return `${name} may be empty, for an optional segment`;
  const stray = texts.find(
    (text) =>
      !staysOnRoute(
        change,
        piece,
        encoding === "wrapped" ? encodeURIComponent(text.replace(/\p{Surrogate}/gu, "")) : text,
      ),
  );
  return stray === undefined
    ? undefined
    : `${name} may be ${JSON.stringify(stray)}, which does not lead to this action`;
}

function spellingDoubt({ spellings }: TypedUrl): string {
  const [link = "", call] = spellings.map((url) => url?.replaceAll(SAMPLE, "${...}"));
  return call === undefined
    ? "the helper spells this URL another way"
    : `the helper writes "${call}" for "${link}" (if that will do, spell the link so)`;
}

export function valueDoubt(change: LinkChange): string | undefined {
  const { path, match, url } = change;
  const { project } = path.catalog;
  if (!url.isExact) return spellingDoubt(url);
  for (const [key, pieces] of match.values) {
    for (const piece of pieces) {
      const doubt = pieceDoubt(change, key, piece, pieces.length === 1);
      if (doubt) return doubt;
    }
  }
  const { byKey } = slotsOf(project, match.route.action);
  const misfit = url.values.find(({ key, type }) => {
    const slot = byKey.get(key);
    return slot && cannotBind(project, type, slot);
  });
  return misfit && `the action cannot take this value for "${misfit.key}"`;
}
