// Paths that something other than a controller serves: plain Express routes and
// middleware. They only ever silence a report, so they err towards more.
import ts from "typescript";
import { evaluate } from "../program/evaluate.js";
import { type Project, rememberedForProject } from "../program/project.js";
import { descendants, lastName, projectSearch } from "../program/search.js";
import { type StaticValue, fieldOf, itemsOf, stringOf } from "../program/static-value.js";
import { isTestFile, nameOf } from "../program/syntax.js";
import type { App } from "./model.js";
import {
  type PathShape,
  couldMatch,
  isDynamic,
  looseSegments,
  patternSegments,
} from "./path-shape.js";
import { couldServe } from "./route-index.js";
import { lookUpFile, looksLikeFile } from "./static-files.js";
import { servesFiles } from "./static-folders.js";

/**
 * - `route`: the path alone
 * - `mount`: everything below it too
 * - `guard`: the same, unless actions are there, which it then only stands before
 * - `docs`: Swagger's page, with its files and its documents
 */
type Reach = "route" | "mount" | "guard" | "docs";

interface ForeignRoute {
  readonly segments: readonly string[];
  readonly reach: Reach;
}

const MOUNT_OPTION =
  /^(prefix|route|routePrefix|rootPath|mountPath|(login|logout|callback|startRedirect)Path)$/;
/** Packages' middleware that hands each request on. */
const PASSES_ON =
  /^(json|raw|text|urlencoded|cors|helmet|session|rateLimit|basicAuth|compression|morgan|cookieParser|csurf)$/;

/** The paths that a package serves by default. */
const PACKAGE_ROUTES: Readonly<Record<string, readonly string[]>> = {
  "express-openid-connect": ["/login", "/logout", "/callback"],
  "serve-favicon": ["/favicon.ico"],
  "socket.io": ["/socket.io/{*file}"],
  "@nestjs/websockets": ["/socket.io/{*file}"],
  "@nestjs/graphql": ["/graphql"],
  "@willsoto/nestjs-prometheus": ["/metrics"],
  "express-status-monitor": ["/status"],
};

/** Whether an expression is the path of a request to the server. A page or a service worker has a `pathname` too. */
function isRequestPath(node: ts.Expression): boolean {
  const text = node.getText();
  return (
    /\b(req|request)\.(path|url|originalUrl|baseUrl)$/.test(text) ||
    (/\bpathname$/.test(text) &&
      !/\b(location\.pathname|self\.(addEventListener|clients|registration)|ServiceWorkerGlobalScope)\b|["']workbox-/.test(
        node.getSourceFile().text,
      ))
  );
}

const candidates = projectSearch(
  new RegExp(
    /\.(get|post|put|patch|delete|all)\(\s*\[?\s*["'`]\/|(app|router|server|instance|fastify|adapter|\))\.(get|post|put|patch|delete|all)\(|\.(use|route|forRoutes|setup)\(|(prefix|route|Path)\s*:|\.(path|pathname|url|originalUrl|baseUrl)\b/
      .source + `|${Object.keys(PACKAGE_ROUTES).join("|")}`,
    "gi",
  ),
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

/** Whether middleware is seen to hand requests on: a well-known package's, or the user's with a call of `next`. */
function handsOn(project: Project, middleware: ts.Expression): boolean {
  const isKnown = ({ expression }: ts.CallExpression): boolean =>
    PASSES_ON.test(lastName(expression) ?? "");
  const isMade = ts.isCallExpression(middleware);
  const value = evaluate(project, isMade ? middleware.expression : middleware);
  if (value.kind !== "class" && value.kind !== "function") return isMade && isKnown(middleware);
  return descendants(value.node, ts.isCallExpression).some(({ expression, arguments: given }) =>
    // `next()`, or `json()(req, res, next)`.
    ts.isCallExpression(expression)
      ? isKnown(expression)
      : lastName(expression) === "next" && !given.length,
  );
}

/** The middleware of the `apply` in a chain that ends in `forRoutes`. */
function appliedBefore(owner: ts.Expression): readonly ts.Expression[] {
  if (!ts.isCallExpression(owner) || !ts.isPropertyAccessExpression(owner.expression)) return [];
  const { name, expression } = owner.expression;
  return name.text === "apply" ? owner.arguments : appliedBefore(expression);
}

type Served = [paths: readonly ts.Expression[], reach: Reach];

function servedByCall(project: Project, node: ts.CallExpression): Served | undefined {
  if (!ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { name, expression: owner } = node.expression;
  const [first, ...others] = node.arguments;
  const handler = others.at(-1);
  const reachOf = (middleware: readonly ts.Expression[]): Reach =>
    middleware.every((one) => handsOn(project, one)) ? "guard" : "mount";
  if (!first) return undefined;
  switch (name.text) {
    case "forRoutes":
      return appliedBefore(owner).some(servesFiles)
        ? undefined
        : [node.arguments, reachOf(appliedBefore(owner))];
    case "use":
      return handler && !servesFiles(handler) ? [[first], reachOf(others)] : undefined;
    case "setup":
      return handler && [[first], lastName(owner) === "SwaggerModule" ? "docs" : "mount"];
    case "startsWith":
      return isRequestPath(owner) ? [[first], "guard"] : undefined;
    case "route":
      return [[first], "route"];
  }
  const hasHandler =
    !!handler && !ts.isObjectLiteralExpression(handler) && !ts.isStringLiteralLike(handler);
  return hasHandler && /^(get|post|put|patch|delete|all)$/.test(name.text)
    ? [[first], "route"]
    : undefined;
}

/** The expressions that hold the paths which `node` serves. */
function servedBy(project: Project, node: ts.Node): Served | undefined {
  if (ts.isPropertyAssignment(node)) {
    const isMount =
      MOUNT_OPTION.test(nameOf(node) ?? "") &&
      nameOf(ts.findAncestor(node, ts.isPropertyDeclaration) ?? {}) !== "routing" &&
      !ts.findAncestor(node, servesFiles);
    return isMount ? [[node.initializer], "mount"] : undefined;
  }
  if (ts.isBinaryExpression(node)) {
    const isTest = lastName(node.left) && isRequestPath(node.left);
    return isTest ? [[node.right], "route"] : undefined;
  }
  if (ts.isSwitchStatement(node) && isRequestPath(node.expression)) {
    const cases = node.caseBlock.clauses.filter(ts.isCaseClause);
    return [cases.map(({ expression }) => expression), "route"];
  }
  return ts.isCallExpression(node) ? servedByCall(project, node) : undefined;
}

const foreignRoutes = rememberedForProject((project): readonly ForeignRoute[] =>
  candidates(project).flatMap((node) => {
    if (isTestFile(node.getSourceFile())) return [];
    const [expressions, reach] = servedBy(project, node) ?? [[], "route"];
    const module = ts.isImportDeclaration(node) ? node.moduleSpecifier.getText().slice(1, -1) : "";
    const paths = [
      ...(Object.hasOwn(PACKAGE_ROUTES, module) ? (PACKAGE_ROUTES[module] ?? []) : []),
      ...expressions.flatMap((expression) => pathsIn(evaluate(project, expression))),
    ];
    return paths
      .flatMap((path) => (reach === "docs" ? [path, `${path}-json`, `${path}-yaml`] : path))
      .flatMap((path) => {
        const segments = looseSegments(path);
        // A catch-all is middleware for everything, not a page.
        if (segments.every(isDynamic)) return [];
        const variants = /[{?]/.test(path) ? [segments, segments.slice(0, -1)] : [segments];
        return variants.map((variant) => ({ segments: variant, reach }));
      });
  }),
);

/** Whether an app has actions at or below the first `depth` segments of a path. */
function hasActionsUnder(apps: readonly App[], { segments }: PathShape, depth: number): boolean {
  const below = {
    segments: [...segments.slice(0, depth), { text: "", hasValue: true }],
    isOpenEnded: true,
  };
  return apps.some((app) =>
    couldServe(
      app,
      below,
      ({ spelling }) => !isDynamic(patternSegments(spelling)[depth - 1] ?? "*"),
    ),
  );
}

/**
 * Whether middleware or a router may serve a path. A mount point above `owned`,
 * a controller's own segments, is taken for the app's own.
 */
export function isServedByMiddleware(
  project: Project,
  shape: PathShape,
  owned: number,
  apps: readonly App[],
): boolean {
  const isFile = looksLikeFile(shape.segments.at(-1)?.text ?? "");
  return foreignRoutes(project).some(({ segments, reach }) =>
    // A router may be mounted anywhere, so its routes are tried from every segment.
    shape.segments.some((_, start) => {
      const rest = { ...shape, segments: shape.segments.slice(start) };
      if (!segments.length || (start && rest.segments[0]?.hasValue)) return false;
      if (reach === "route" || (reach === "docs" && !isFile)) return couldMatch(segments, rest);
      if (!couldMatch(segments, rest, false)) return false;
      const depth = start + segments.findLastIndex((segment) => !isDynamic(segment)) + 1;
      if (reach === "guard") {
        // Only the global prefix can stand before it.
        if (start && !hasActionsUnder(apps, shape, start)) return false;
        const isExact = !segments.join().includes("*") && couldMatch(segments, rest);
        return isExact || !hasActionsUnder(apps, shape, depth);
      }
      return start + segments.length >= owned || segments.join().includes("*");
    }),
  );
}

/** Whether anything other than a controller may serve a path. */
export function isServedElsewhere(project: Project, shape: PathShape): boolean {
  const known = shape.segments.findIndex(({ hasValue }) => hasValue);
  const text = shape.segments
    .slice(0, known < 0 ? undefined : known + 1)
    .map((segment) => `/${segment.text}`)
    .join("");
  return (
    isServedByMiddleware(project, shape, 0, []) ||
    lookUpFile(project, known < 0 ? [text] : [text, ""])?.state === "served"
  );
}
