// Paths that something other than a controller serves: plain Express routes,
// middleware, static files. They only ever silence a report, so they err towards more.
import ts from "typescript";
import { evaluate } from "../program/evaluate.js";
import { type Project, rememberedForProject } from "../program/project.js";
import { lastName, projectSearch } from "../program/search.js";
import { type StaticValue, fieldOf, itemsOf, stringOf } from "../program/static-value.js";
import { isTestFile, nameOf } from "../program/syntax.js";
import { type PathShape, couldMatch, isDynamic, splitPath } from "./path-shape.js";

interface ForeignRoute {
  readonly segments: readonly string[];
  /** Whether it serves everything below it too. */
  readonly isMount: boolean;
}

const MOUNT_OPTION =
  /^(prefix|serveRoot|route|routePrefix|rootPath|mountPath|(login|logout|callback|startRedirect)Path)$/;
const REQUEST_PATH = /\b(req|request)\.(path|url|originalUrl|baseUrl)$|\bpathname$/;

/** The routes that a package serves by default. */
const PACKAGE_ROUTES: Readonly<Record<string, readonly string[]>> = {
  "express-openid-connect": ["/login", "/logout", "/callback"],
};

const candidates = projectSearch(
  /\.(get|post|all)\(\s*\[?\s*["'`]\/|(app|router|server|instance|fastify|\))\.(get|post|all)\(|\.(use|route|forRoutes|setup)\(|(prefix|Root|route|Path)\s*:|\.(path|pathname|url|originalUrl|baseUrl)\b|express-openid-connect/gi,
  (node): node is ts.Node =>
    ts.isCallExpression(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isBinaryExpression(node) ||
    ts.isSwitchStatement(node) ||
    ts.isImportDeclaration(node),
);

function pathsIn(value: StaticValue): string[] {
  return itemsOf(value).flatMap(
    (item) =>
      stringOf(
        item.kind === "object" ? fieldOf(item, item.properties.has("url") ? "url" : "path") : item,
      ) ?? [],
  );
}

/** The expressions that hold the paths which `node` serves, and whether as mount points. */
function servedBy(node: ts.Node): [paths: readonly ts.Expression[], isMount: boolean] {
  if (ts.isPropertyAssignment(node)) {
    const isRouting = nameOf(ts.findAncestor(node, ts.isPropertyDeclaration) ?? {}) === "routing";
    return [MOUNT_OPTION.test(nameOf(node) ?? "") && !isRouting ? [node.initializer] : [], true];
  }
  if (ts.isBinaryExpression(node)) {
    return [
      REQUEST_PATH.test(lastName(node.left) ? node.left.getText() : "") ? [node.right] : [],
      false,
    ];
  }
  if (ts.isSwitchStatement(node)) {
    return [
      REQUEST_PATH.test(node.expression.getText())
        ? node.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
        : [],
      false,
    ];
  }
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) {
    return [[], false];
  }

  const { name, expression: owner } = node.expression;
  const [first, ...others] = node.arguments;
  const handler = others.at(-1);
  const hasHandler =
    !!handler && !ts.isObjectLiteralExpression(handler) && !ts.isStringLiteralLike(handler);
  const isMount =
    (/^(use|setup)$/.test(name.text) && !!handler) ||
    (name.text === "startsWith" && REQUEST_PATH.test(owner.getText()));
  const isRoute = name.text === "route" || (/^(get|post|all)$/.test(name.text) && hasHandler);
  if (name.text === "forRoutes") return [node.arguments, false];
  return [first && (isMount || isRoute) ? [first] : [], isMount];
}

const foreignRoutes = rememberedForProject((project): readonly ForeignRoute[] =>
  candidates(project).flatMap((node) => {
    if (isTestFile(node.getSourceFile())) return [];
    const [expressions, isMount] = servedBy(node);
    const module = ts.isImportDeclaration(node) ? node.moduleSpecifier.getText().slice(1, -1) : "";
    const paths = [
      ...(Object.hasOwn(PACKAGE_ROUTES, module) ? (PACKAGE_ROUTES[module] ?? []) : []),
      ...expressions.flatMap((expression) => pathsIn(evaluate(project, expression))),
    ];
    return paths.flatMap((path) => {
      const segments = splitPath(
        `/${path}`.replace(/^\/+/, "/").toLowerCase().replace(/[{}]/g, "").replace("(.*)", "*"),
      );
      // A catch-all is middleware for everything, not a page.
      if (segments.every(isDynamic)) return [];
      const isOptional = /[{?]/.test(path);
      return [segments, ...(isOptional ? [segments.slice(0, -1)] : [])].map((variant) => ({
        segments: variant,
        isMount,
      }));
    });
  }),
);

/**
 * Whether something other than a controller may serve a path. A mount point
 * above `owned`, a controller's own segments, is taken for the app's own.
 */
export function isServedElsewhere(project: Project, shape: PathShape, owned = 0): boolean {
  return foreignRoutes(project).some(({ segments, isMount }) =>
    // A router may be mounted anywhere, so its routes are tried from every segment.
    shape.segments.some((_, start) => {
      const rest = { ...shape, segments: shape.segments.slice(start) };
      if (!segments.length || (start && rest.segments[0]?.hasValue)) return false;
      return isMount
        ? start + segments.length >= owned && couldMatch(segments, rest, false)
        : couldMatch(segments, rest);
    }),
  );
}
