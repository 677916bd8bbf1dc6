// Puts a path that was read from code to the verdict.
import ts from "typescript";
import { allRenderings } from "../catalog/rendered-views.js";
import { cached } from "../collections/cached.js";
import { decorationsOf } from "../program/decorators.js";
import { callSearch, projectSearch } from "../program/project-search.js";
import type { Link } from "../routes/link.js";
import { acceptsVerb, matchPieces } from "../routes/match.js";
import { descendants } from "../syntax/walk.js";
import { PLACEHOLDER } from "../text/name-hints.js";
import { HOLE, type Piece } from "../text/pieces.js";
import { doubt } from "../verdict/doubt.js";
import { isWrittenIn } from "../verdict/inquiry.js";
import { type Death, type Verdict, judgeLink } from "../verdict/verdict.js";
import { followingVerb } from "./following-verb.js";
import { readHole } from "./holes.js";
import { unfilledParameter, verbOf } from "./path-match.js";
import { type CodePiece, linkPieces, showCode } from "./path-text.js";
import type { ResolvedPath } from "./path.js";

const globalInterceptorCalls = callSearch("useGlobalInterceptors");
const globalInterceptorTokens = projectSearch(/\bAPP_INTERCEPTOR\b/g, ts.isImportSpecifier);

/** Whether an interceptor or the handler's result may still replace a path that is not sent at once. */
function mayBeReplaced({ sink, node, catalog: { project } }: ResolvedPath): boolean {
  if (sink.kind === "response") return false;
  const method = ts.findAncestor(node, ts.isMethodDeclaration);
  if (!method || (sink.kind !== "decorator" && sink.kind !== "result")) return true;
  const isIntercepted = [method, method.parent]
    .flatMap((owner) => decorationsOf(project, owner))
    .some(({ nestName, isFromNest }) => nestName === "UseInterceptors" || !isFromNest);
  const returnsValue =
    sink.kind === "decorator" &&
    descendants(method, ts.isReturnStatement).some(({ expression }) => expression);
  return (
    isIntercepted ||
    returnsValue ||
    globalInterceptorCalls(project).length > 0 ||
    globalInterceptorTokens(project).length > 0
  );
}

/** A path as plain data. A placeholder that something fills later counts as a value. */
function linkOf(path: ResolvedPath, readsValues: boolean): Link<CodePiece & Piece> {
  const { node, catalog } = path;
  const filled = linkPieces(path.path).flatMap((piece): (CodePiece & Piece)[] => {
    if (piece.text === HOLE && piece.expression) {
      return [
        { ...piece, maySpan: readsValues && readHole(catalog.project, piece.expression).maySpan },
      ];
    }
    const parts = piece.text.split(PLACEHOLDER);
    return parts.length > 1
      ? parts.map((text, index) => (index % 2 ? { text: HOLE } : { text }))
      : [piece];
  });
  return {
    file: node.getSourceFile().fileName,
    range: [node.pos, node.end],
    verb: followingVerb(path),
    pieces: [...linkPieces(path.prefix), ...filled],
  };
}

/** Whether a path's match leaves no doubt, so that its values need not be looked into. */
function isPlainlyLive(path: ResolvedPath): boolean {
  // Its matches pass over case and a trailing slash, which Fastify may not.
  if (path.apps.some(({ matching }) => matching.strict)) return false;
  return path.matches.some(
    ({ route, shadowed, values }) =>
      acceptsVerb(followingVerb(path), route) &&
      !shadowed &&
      [...values.values()].every((pieces) => pieces.some(({ text }) => text === HOLE)),
  );
}

/** Whether a redirect to a path that has routes only for other verbs is sure not to mean a front end's page. */
function cannotBePage({ sink, apps, catalog, path }: ResolvedPath, link: Link): boolean {
  if (sink.kind === "link" || sink.kind === "learnt") return false;
  if (link.verb !== "GET") return true;
  if (apps.some(({ others }) => others.frontEnd())) return false;
  const [posted] = apps.flatMap((app) => matchPieces(app, path, "POST") ?? []);
  if (!posted) return true;
  // A page behind a proxy, such as "/login", often posts to its own path. So it takes more signs.
  const isOwnAction = posted.route.handler.ownerSpans.some((span) => isWrittenIn(link, span));
  return isOwnAction && (posted.values.size > 0 || allRenderings(catalog.project).names.size > 0);
}

function judgePath(path: ResolvedPath, needsEvidence: boolean): Verdict<CodePiece> {
  if (!path.isSurelyOwn) return doubt("unknownOrigin", showCode(path.prefix));
  const route = path.matches[0]?.route;
  const parameter = unfilledParameter(path);
  if (parameter && !mayBeReplaced(path)) {
    const written = { state: "dead", path: linkPieces(path.path), verb: verbOf(path) } as const;
    return { ...written, kind: "unfilled", parameter, route };
  }
  if (route && isPlainlyLive(path)) return { state: "live", route };
  if (parameter && path.sink.kind === "link") return doubt("valueDecides", parameter);

  // A value that holds segments can only save a link, and where it comes from is slow to find.
  const plain = judgeAs(linkOf(path, false), path, needsEvidence);
  const needsValues = plain.state === "dead" && path.path.some(({ expression }) => expression);
  return needsValues ? judgeAs(linkOf(path, true), path, needsEvidence) : plain;
}

function judgeAs(
  link: Link<CodePiece & Piece>,
  path: ResolvedPath,
  needsEvidence: boolean,
): Verdict<CodePiece> {
  const standard = {
    takesSlipAsEvidence: !!path.sink.isVoted,
    ownsPrefix: true,
    isFromServer: true,
    isFollowed: path.sink.kind !== "learnt" && path.sink.kind !== "link",
  };
  let verdict = judgeLink(link, path.apps, { ...standard, needsEvidence });
  if ("reason" in verdict && verdict.reason === "mayBePage" && cannotBePage(path, link)) {
    const strict = judgeLink(link, path.apps, standard);
    if (strict.state === "dead" && strict.kind === "wrongVerb") verdict = strict;
  }
  return verdict.state === "dead" ? { ...verdict, path: linkPieces(path.path) } : verdict;
}

const withEvidence = cached((path: ResolvedPath) => judgePath(path, true));
const withoutEvidence = cached((path: ResolvedPath) => judgePath(path, false));

/** With `reportUnserved`, a root-relative path that nothing serves is dead without other evidence. */
export function verdictOf(path: ResolvedPath, reportUnserved: boolean): Verdict<CodePiece> {
  // Strictness is for redirects. What is learnt may be a front end's page as well.
  return reportUnserved && path.sink.kind !== "learnt" ? withoutEvidence(path) : withEvidence(path);
}

/** Why a path is dead, if it is. */
export function deathOf(path: ResolvedPath, reportUnserved: boolean): Death<CodePiece> | undefined {
  const verdict = verdictOf(path, reportUnserved);
  return verdict.state === "dead" ? verdict : undefined;
}
