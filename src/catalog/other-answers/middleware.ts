// Paths that something other than a controller serves: plain Express routes and
// middleware. They only ever silence a report, so they err towards more.
import ts from "typescript";
import { isTestFile } from "../../disk/test-files.js";
import { evaluate, evaluateAssuming, inEachCase } from "../../program/evaluate.js";
import { projectSearch } from "../../program/project-search.js";
import { type Project, rememberedForProject } from "../../program/project.js";
import { type StaticValue, fieldOf, itemsOf, stringOf } from "../../program/static-value.js";
import { isDynamic, looseSegments } from "../../routes/path-shape.js";
import type { Mount } from "../../routes/table.js";
import { lastName, nameOf } from "../../syntax/nodes.js";
import { HOLE } from "../../text/pieces.js";
import { handsOn, onlyChecks } from "./passing-on.js";
import { servesFiles } from "./static-folders.js";
import { swaggerMounts } from "./swagger.js";

type Reach = Mount["reach"];

const MOUNT_OPTION =
  /^(prefix|route|routePrefix|rootPath|mountPath|(login|logout|callback|startRedirect)Path)$/;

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
    /\.(get|post|put|patch|delete|all)\(\s*\[?\s*["'`]\/|(app|router|server|instance|fastify|adapter|\))\.(get|post|put|patch|delete|all)\(|\.(use|route|forRoutes|setup)\(|(prefix|route|Path|endpoint)\s*:|\.(path|pathname|url|originalUrl|baseUrl)\b/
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

/** A mount's path may differ between development and production. */
function pathsOf(project: Project, node: ts.Expression, reach: Reach): string[] {
  const paths = pathsIn(evaluate(project, node));
  if (paths.length || reach !== "mount" || !ts.isCallExpression(node.parent)) return paths;
  return inEachCase(() => pathsIn(evaluateAssuming(project, node, {})))
    .flat()
    .map((path) => path.replaceAll(HOLE, ":value"));
}

/** The middleware of the `apply` in a chain that ends in `forRoutes`. */
function appliedBefore(owner: ts.Expression): readonly ts.Expression[] {
  if (!ts.isCallExpression(owner) || !ts.isPropertyAccessExpression(owner.expression)) return [];
  const { name, expression } = owner.expression;
  return name.text === "apply" ? owner.arguments : appliedBefore(expression);
}

type Mounting = [paths: readonly ts.Expression[], reach: Reach, verb?: string | undefined];

function servedByCall(project: Project, node: ts.CallExpression): Mounting | undefined {
  if (!ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { name, expression: owner } = node.expression;
  const [first, ...others] = node.arguments;
  const handler = others.at(-1);
  const reachOf = (middleware: readonly ts.Expression[]): Reach =>
    middleware.every((one) => handsOn(project, one)) ? "guard" : "mount";
  if (!first) return undefined;
  switch (name.text) {
    case "forRoutes": {
      const applied = appliedBefore(owner);
      const answersNothing = applied.length > 0 && applied.every((one) => onlyChecks(project, one));
      return answersNothing || applied.some(servesFiles)
        ? undefined
        : [node.arguments, reachOf(applied)];
    }
    case "use":
      return handler && !servesFiles(handler) ? [[first], reachOf(others)] : undefined;
    case "setup":
      return handler && [[first], "mount"];
    case "startsWith":
      return isRequestPath(owner) ? [[first], "guard"] : undefined;
    case "route":
      return [[first], "route"];
  }
  const hasHandler =
    !!handler && !ts.isObjectLiteralExpression(handler) && !ts.isStringLiteralLike(handler);
  return hasHandler && /^(get|post|put|patch|delete|all)$/.test(name.text)
    ? [[first], "route", name.text === "all" ? undefined : name.text.toUpperCase()]
    : undefined;
}

/** Whether a property tells a package's module where to serve, as in `QueueBoard.forRoot({ uiPath: "/queues" })`. */
function isPackagePath(project: Project, node: ts.PropertyAssignment): boolean {
  if (!/(path|route|endpoint)$/i.test(nameOf(node) ?? "")) return false;
  // Paths in a list of objects are routes to apply middleware to, or to leave out.
  const around = ts.findAncestor(
    node,
    (outer) =>
      ts.isArrayLiteralExpression(outer) ||
      (ts.isCallExpression(outer) &&
        /^(forRoot|forFeature|register)/.test(lastName(outer.expression) ?? "")),
  );
  return (
    !!around &&
    ts.isCallExpression(around) &&
    evaluate(project, around.expression).kind === "library"
  );
}

/** The expressions that hold the paths which `node` serves. */
function servedBy(project: Project, node: ts.Node): Mounting | undefined {
  if (ts.isPropertyAssignment(node)) {
    const isMount =
      (MOUNT_OPTION.test(nameOf(node) ?? "") || isPackagePath(project, node)) &&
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

export const mountsIn = rememberedForProject((project): readonly Mount[] =>
  candidates(project).flatMap((node) => {
    if (isTestFile(node.getSourceFile())) return [];
    if (
      ts.isCallExpression(node) &&
      /\bSwaggerModule\s*\.\s*setup$/.test(node.expression.getText())
    ) {
      return swaggerMounts(project, node);
    }
    const [expressions, reach, verb] = servedBy(project, node) ?? [[], "route"];
    const module = ts.isImportDeclaration(node) ? node.moduleSpecifier.getText().slice(1, -1) : "";
    const paths = [
      ...(Object.hasOwn(PACKAGE_ROUTES, module) ? (PACKAGE_ROUTES[module] ?? []) : []),
      ...expressions.flatMap((expression) => pathsOf(project, expression, reach)),
    ];
    // A router may be mounted anywhere, but Nest's middleware is not.
    const isNests = ts.isCallExpression(node) && lastName(node.expression) === "forRoutes";
    const starts = isNests ? (["root", "prefix"] as const) : [undefined];
    return paths.flatMap((path) => {
      const segments = looseSegments(path);
      // A catch-all is middleware for everything, not a page.
      if (segments.every(isDynamic)) return [];
      const variants = /[{?]/.test(path) ? [segments, segments.slice(0, -1)] : [segments];
      return variants.flatMap((variant) =>
        starts.map((from) => ({ segments: variant, reach, verb, from })),
      );
    });
  }),
);
