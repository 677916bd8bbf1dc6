// The verb that a client follows a redirect with, by its status and by the verb of the action that sends it.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { decorationsOf } from "../program/decorators.js";
import { projectSearch } from "../program/project-search.js";
import type { Project } from "../program/project.js";
import { lastName } from "../syntax/nodes.js";
import { verbOf } from "./path-match.js";
import type { ResolvedPath } from "./path.js";

const VERB_DECORATOR = /^(Get|Post|Put|Patch|Delete|All)$/;

/** Middleware may turn a 302 into a 303, as Inertia's does. */
const seeOthers = projectSearch(
  /(?:[sS]tatus\w*\s*=\s*\(?|status\()(?:303|[\w.]*SEE_OTHER)|[iI]nertia/g,
  (node): node is ts.Node => ts.isToken(node),
);

function verbOfAction(project: Project, method: ts.MethodDeclaration): string | undefined {
  const [only, second] = decorationsOf(project, method).filter(({ nestName }) =>
    VERB_DECORATOR.test(nestName ?? ""),
  );
  return second || only?.nestName === "All" ? undefined : only?.nestName?.toUpperCase();
}

/** Whether it is sure to be sent with 301 or 302. */
function isMovedOrFound(
  { sink: { call, value }, catalog }: ResolvedPath,
  method: ts.MethodDeclaration,
): boolean {
  if (!call || !/^redirect$/i.test(lastName(call.expression) ?? "")) return false;
  return (
    call.arguments.every(
      (argument) =>
        argument === value || /^30[12]$|\.(FOUND|MOVED_PERMANENTLY)$/.test(argument.getText()),
    ) &&
    !/\b(303|SEE_OTHER|HttpCode|statusCode)\b|\.(status|code)\(/.test(method.getText()) &&
    !seeOthers(catalog.project).length
  );
}

/** 307 and 308 keep any verb. 301 and 302 turn only POST into GET. Absent where it may be any. */
export const followingVerb = cached((path: ResolvedPath): string | undefined => {
  const { sink, node, catalog, apps } = path;
  const method =
    sink.kind === "link" || sink.kind === "learnt"
      ? undefined
      : ts.findAncestor(node, ts.isMethodDeclaration);
  const own = method && verbOfAction(catalog.project, method);
  if (own === "GET") return own;
  if (!own || (own === "POST" && !sink.isAnyVerb)) return verbOf(path);
  // Behind method override, the client may have sent another verb than the action has.
  if (apps.some(({ others }) => others.overrides().length)) return verbOf(path);
  return sink.isAnyVerb || isMovedOrFound(path, method) ? own : "GET";
});

/** Whether it is a redirect that keeps a verb which is not known. */
export function isFollowedWithAnyVerb(path: ResolvedPath): boolean {
  return path.sink.kind !== "link" && path.sink.kind !== "learnt" && !followingVerb(path);
}
