import ts from "typescript";
import { FRAMEWORKS } from "../catalog/readers.js";
import { slotsOf } from "../catalog/slots.js";
import { kindsOf, literalText, membersOf } from "../program/types.js";
import { hasLiteralSegment, pathShape } from "../routes/match.js";
import { isServedElsewhere } from "../routes/mounts.js";
import { HOLE, textOf } from "../text/pieces.js";
import { readHole } from "./holes.js";
import { type PathMatch, matchIn, unfilledParameter } from "./path-match.js";
import type { CodePiece } from "./path-text.js";
import type { ResolvedPath } from "./path.js";

/** Whether a value's type lists a word that leads to another route, as in `/users/${"new" | "me"}`. */
function namesOtherRoute(path: ResolvedPath, match: PathMatch, piece: CodePiece): boolean {
  const { project } = path.catalog;
  const { checker } = project;
  const types =
    piece.text === HOLE && piece.expression
      ? membersOf(checker, checker.getTypeAtLocation(readHole(project, piece.expression).value))
      : [];
  return types.some((type) => {
    const text = literalText(checker, type);
    if (text === undefined) return false;
    const filled = path.path.map((other) => (other === piece ? { text } : other));
    return (
      matchIn(match.app, { ...path, path: filled, text: textOf(filled) })?.route !== match.route
    );
  });
}

/** Whether what stands for a parameter is meant as its value, and does not just happen to fit. */
function isMeantAsValue(
  path: ResolvedPath,
  match: PathMatch,
  key: string,
  pieces: readonly CodePiece[],
): boolean {
  const { project } = path.catalog;
  if (pieces.some((piece) => namesOtherRoute(path, match, piece))) return false;
  const isDistinct = hasLiteralSegment(match.spelling);
  const holes = pieces.flatMap(({ text, expression }) =>
    text === HOLE && expression ? readHole(project, expression) : [],
  );
  if (holes.length) {
    return (
      !holes.some(({ maySpan }) => maySpan) ||
      (isDistinct && (pieces.length === 1 || match.spelling.pattern.includes("*")))
    );
  }

  const slot = slotsOf(project, match.route.action).byKey.get(key);
  const kinds = slot ? kindsOf(project.checker, slot.type) : undefined;
  const isWordForNumber =
    kinds?.has("number") && !kinds.has("string") && !Number.isFinite(Number(textOf(pieces)));
  return isDistinct && !isWordForNumber && !isServedElsewhere(match.app, pathShape(path.path));
}

/** Whether no helper of the project can build a URL where a link stands, as that needs a running app. */
function isTooEarly({ catalog, node, sink }: ResolvedPath, { app }: PathMatch): boolean {
  if (catalog.helpersOf(app).some(({ isStandalone }) => isStandalone)) return false;
  // A response exists only once the app runs, but a link may be built for a constructor.
  return (
    !!ts.findAncestor(node, ts.isDecorator) ||
    !!FRAMEWORKS[app.framework].runsAtStartup?.(
      catalog.project,
      node,
      ["link", "learnt"].includes(sink.kind),
    )
  );
}

/** The route that a path is a hard-coded URL of. */
export function hardcodedMatch(path: ResolvedPath): PathMatch | undefined {
  const [match] = path.matches;
  if (
    !match ||
    match.route.action.controller.isBroken ||
    unfilledParameter(path) ||
    match.shadowed ||
    path.inText
  ) {
    return undefined;
  }
  // A catch-all serves anything, and a doubtful prefix needs a telling path.
  if (
    !hasLiteralSegment(match.spelling) &&
    (!path.isSurelyOwn || match.spelling.pattern.includes("*"))
  ) {
    return undefined;
  }
  if (isTooEarly(path, match)) return undefined;
  return [...match.values].every(([key, pieces]) => isMeantAsValue(path, match, key, pieces))
    ? match
    : undefined;
}
