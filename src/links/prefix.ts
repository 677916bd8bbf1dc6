import ts from "typescript";
import { traceHelper } from "../program/helper-origin.js";
import { type Project, remembered } from "../program/project.js";
import { lastName, nameOf, unwrap } from "../syntax/nodes.js";
import { usesOf } from "../syntax/scopes.js";
import { fileSearch } from "../syntax/search.js";
import {
  HELPER_NAME,
  HTTP_CLIENT,
  MOUNT_POINT,
  REQUEST_HOST,
  SETTING,
  namesFolder,
  namesForeignPlace,
  namesNoOtherParty,
} from "../text/name-hints.js";
import { HOLE, escapeRegExp, textOf } from "../text/pieces.js";
import { type Doubt, doubt } from "../verdict/doubt.js";
import { heldText } from "./held-text.js";
import type { PathSite } from "./path-site.js";
import { type CodePiece, readPieces, showCode } from "./path-text.js";
import { isPartOfString } from "./sinks.js";

/**
 * Whose origin or mount point a prefix is, by how it is written:
 * - `own`: settings list it, or it comes from the request
 * - `likely`: its name says no more than "the base URL"
 * - `foreign`: a front end's or another service's
 */
export type Ownership = "own" | "likely" | "unknown" | "foreign";

/** The source of a prefix's values, with that of the constants among them. */
function sourceOf(project: Project, site: PathSite): string {
  return site.prefix
    .map(({ text, expression }) =>
      expression ? `${expression.getText()} ${heldText(project, expression)}` : text,
    )
    .join(" ");
}

/** Whether a string goes to an HTTP client, and so most likely to another service. */
function isFetched(node: ts.Node): boolean {
  const call = ts.findAncestor(
    node.parent,
    (ancestor) =>
      ts.isCallOrNewExpression(ancestor) || ts.isStatement(ancestor) || ts.isFunctionLike(ancestor),
  );
  if (!call || !ts.isCallOrNewExpression(call)) return false;
  const [first] = call.arguments ?? [];
  const isAddress =
    !!first &&
    (unwrap(first) === node ||
      (ts.isPropertyAssignment(node.parent) &&
        nameOf(node.parent) === "url" &&
        node.parent.parent === first));
  return isAddress && HTTP_CLIENT.test(lastName(call.expression) ?? "");
}

/** The same, directly or through a variable. */
export function goesToClient({ node }: PathSite): boolean {
  return ts.isVariableDeclaration(node.parent)
    ? usesOf(node.parent).some(isFetched)
    : isFetched(node);
}

/** Why a path under a prefix is not judged. None if it is a file's path on disk. */
export function doubtAboutPrefix(project: Project, site: PathSite): Doubt | undefined {
  const subject = showCode(site.prefix);
  if (!textOf(site.prefix).includes(HOLE)) return doubt("otherHost", subject);
  const source = sourceOf(project, site);
  if (site.sink.kind === "link" && namesFolder(source)) return undefined;
  return doubt(namesForeignPlace(source) ? "frontEndPath" : "unknownOrigin", subject);
}

/** A prefix's identity within its file. */
export function prefixKey(prefix: readonly CodePiece[]): string {
  return showCode(prefix)
    .replace(/[\s?]|<\w+>/g, "")
    .replace(/["`]/g, "'");
}

const actionCalls = fileSearch(
  /\.action\s*[(<]/g,
  (node): node is ts.CallExpression & { expression: ts.PropertyAccessExpression } =>
    ts.isCallExpression(node) &&
    ts.isPropertyAccessExpression(node.expression) &&
    node.expression.name.text === "action" &&
    isPartOfString(node),
);

/** The keys of the prefixes that a file puts before a helper's URL, as fixes leave them. */
export const prefixesOfHelperCalls = remembered(
  (project, file: ts.SourceFile): ReadonlySet<string> => {
    const keys = new Set<string>();
    for (const call of actionCalls(file)) {
      const whole = ts.findAncestor(call, (node) => ts.isExpression(node) && !isPartOfString(node));
      const pieces = readPieces(project, whole as ts.Expression);
      const index = pieces.findIndex(({ expression }) => expression && unwrap(expression) === call);
      const owner = call.expression.expression;
      if (index > 0 && (HELPER_NAME.test(lastName(owner) ?? "") || traceHelper(project, owner))) {
        keys.add(prefixKey(pieces.slice(0, index)));
      }
    }
    return keys;
  },
);

export function ownershipOf(
  project: Project,
  site: PathSite,
  ownOrigins: readonly string[],
): Ownership {
  const text = textOf(site.prefix);
  const source = sourceOf(project, site);
  const origins = ownOrigins.map((origin) => origin.replace(/\/$/, ""));
  const isListed = (origin: string): boolean =>
    origin === text ||
    (!origin.includes("://") &&
      new RegExp(`(?<![\\w$])${escapeRegExp(origin)}(?![\\w$])`).test(source));
  if (origins.some(isListed)) return "own";
  if (!text.includes(HOLE) || goesToClient(site)) return "foreign";
  if (REQUEST_HOST.test(source)) return "own";

  if (namesForeignPlace(source)) return "foreign";
  const isSetting = site.sink.kind !== "link" || SETTING.test(source);
  return isSetting && namesNoOtherParty(source) ? "likely" : "unknown";
}

/** Whether a prefix is one value that is named like a mount point, not like an origin. */
export function mayBeGlobalPrefix({ prefix }: PathSite): boolean {
  return textOf(prefix) === HOLE && MOUNT_POINT.test(showCode(prefix));
}
