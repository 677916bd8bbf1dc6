import ts from "typescript";
import { readHole } from "../calls/holes.js";
import { HOLE, type Piece, textOf } from "../calls/path-text.js";
import { isServedElsewhere } from "../catalog/foreign-routes.js";
import { descendants } from "../program/search.js";
import { enclosingMember, nameOf, runsOnLoad } from "../program/syntax.js";
import { kindsOf } from "../program/types.js";
import { type PathMatch, type ResolvedPath, hasLiteralSegment, shapeOf } from "./path.js";
import { slotsOf } from "./slots.js";

/** Whether a path is itself a pattern, with a `:name` for a segment. */
export function unfilledParameter(path: ResolvedPath): string | undefined {
  return /\/(:[a-z_]\w*)\??(?=\/|$)/i.exec(path.text)?.[1];
}

const STARTUP_NAME =
  /^(onModuleInit|configure|useFactory|bootstrap|create\w*Options|(forRoot|forFeature|register)(Async)?)$/;

/** Whether a member runs while Nest is still putting the app together, itself or through another member. */
function runsAtStartup(
  member: ts.ClassElement,
  owner: ts.ClassLikeDeclaration,
  seen = new Set<ts.Node>(),
): boolean {
  if (seen.has(member)) return false;
  seen.add(member);
  const name = nameOf(member);
  if (ts.isConstructorDeclaration(member) || STARTUP_NAME.test(name ?? "")) return true;
  if (
    ts.isPropertyDeclaration(member) &&
    !(member.initializer && ts.isFunctionLike(member.initializer))
  )
    return true;
  const usesIt = (other: ts.ClassElement): boolean =>
    other.getText().includes(`this.${name ?? ""}`) &&
    descendants(other, ts.isPropertyAccessExpression).some(
      (access) => access.name.text === name && access.expression.kind === ts.SyntaxKind.ThisKeyword,
    );
  return owner.members.some(
    (other) => other !== member && usesIt(other) && runsAtStartup(other, owner, seen),
  );
}

/** Whether code runs before a Nest app's routes are known. No helper can build its URL. */
function isTooEarly(node: ts.Node): boolean {
  const member = enclosingMember(node);
  if (member) return runsAtStartup(member, member.parent);
  return (
    runsOnLoad(node) ||
    !!ts.findAncestor(
      node,
      (ancestor) =>
        ts.isFunctionLike(ancestor) &&
        STARTUP_NAME.test(nameOf(ancestor) ?? nameOf(ancestor.parent as ts.NamedDeclaration) ?? ""),
    )
  );
}

/** Whether what stands for a parameter is meant as its value, and does not just happen to fit. */
function isMeantAsValue(
  path: ResolvedPath,
  match: PathMatch,
  key: string,
  pieces: readonly Piece[],
): boolean {
  const { project } = path.catalog;
  const isDistinct = hasLiteralSegment(match.spelling);
  const holes = pieces.flatMap(({ text, expression }) =>
    text === HOLE && expression ? readHole(project, expression) : [],
  );
  if (holes.length)
    return (
      !holes.some(({ maySpan }) => maySpan) ||
      (isDistinct && (pieces.length === 1 || match.spelling.pattern.includes("*")))
    );

  const slot = slotsOf(project, match.route.action).byKey.get(key);
  const kinds = slot ? kindsOf(project.checker, slot.type) : undefined;
  const isWordForNumber =
    kinds?.has("number") && !kinds.has("string") && !Number.isFinite(Number(textOf(pieces)));
  return isDistinct && !isWordForNumber && !isServedElsewhere(project, shapeOf(path.path));
}

/** The route that a path is a hard-coded URL of, if a helper could build it there. */
export function hardcodedMatch(path: ResolvedPath): PathMatch | undefined {
  const [match] = path.matches;
  if (
    !match ||
    match.route.action.controller.isBroken ||
    unfilledParameter(path) ||
    ts.findAncestor(path.node, ts.isDecorator)
  )
    return undefined;
  // A catch-all serves anything, and a doubtful prefix needs a telling path.
  if (
    !hasLiteralSegment(match.spelling) &&
    (!path.isSurelyOwn || match.spelling.pattern.includes("*"))
  )
    return undefined;
  if (match.app.framework === "nest" && isTooEarly(path.node)) return undefined;
  return [...match.values].every(([key, pieces]) => isMeantAsValue(path, match, key, pieces))
    ? match
    : undefined;
}
