// The helpers that `createUrlHelper` of `safe-url-runtime/nest` makes, and whose app each is.
import ts from "typescript";
import { cached } from "../../../collections/cached.js";
import { folderOf } from "../../../disk/paths.js";
import { isTestFile } from "../../../disk/test-files.js";
import { evaluate, evaluateReturned } from "../../../program/evaluate.js";
import { helperCreations, traceHelper } from "../../../program/helper-origin.js";
import { reachableFiles } from "../../../program/imports.js";
import { callSearch } from "../../../program/project-search.js";
import { type Project, remembered, rememberedForProject } from "../../../program/project.js";
import { type StaticValue, fieldOf, isAbsent } from "../../../program/static-value.js";
import type { App, HelperModule } from "../../model.js";
import { type AppRouting, helperDoubt, isPlacedByText, spellsLikeApp } from "./options.js";

export interface NestHelperSetup {
  readonly node: ts.CallExpression;
  readonly options: StaticValue;
}

const readSetup = remembered((project, node: ts.CallExpression): NestHelperSetup => {
  const given = evaluate(project, node.arguments[0]);
  return {
    node,
    options: given.kind === "function" ? evaluateReturned(project, given.node) : given,
  };
});

/** The Nest helpers outside test files. */
export const nestHelpers = rememberedForProject((project): readonly NestHelperSetup[] =>
  helperCreations(project, "nest")
    .filter((node) => !isTestFile(node.getSourceFile()))
    .map((node) => readSetup(project, node)),
);

const connectCalls = callSearch("connect");

/** The files that call `connect` on a helper. */
const connectingFiles = remembered((project, creation: ts.CallExpression): readonly string[] =>
  connectCalls(project).flatMap(({ expression }) =>
    ts.isPropertyAccessExpression(expression) &&
    !isTestFile(expression.getSourceFile()) &&
    traceHelper(project, expression.expression)?.creation === creation
      ? expression.getSourceFile().fileName
      : [],
  ),
);

/** The apps that a helper is for: those that connect it, else that load it, else that start beside it. */
export function ownersOf<Kind extends App>(
  project: Project,
  { node }: NestHelperSetup,
  apps: readonly Kind[],
): readonly Kind[] {
  if (apps.length < 2) return apps;
  const { fileName } = node.getSourceFile();
  const loadsAny = (names: readonly string[]) => (file: ts.SourceFile) =>
    names.some((name) => reachableFiles(project, file).has(name));
  const tests = [
    loadsAny(connectingFiles(project, node)),
    (file: ts.SourceFile) => folderOf(file.fileName) === folderOf(fileName),
    loadsAny([fileName]),
  ];
  return (
    tests
      .map((test) => apps.filter(({ file }) => file && test(file)))
      .find((found) => found.length) ?? apps
  );
}

/** What follows from a helper's options and its app alone, and so lasts as long as both do. */
const standingOf = cached((routing: AppRouting) =>
  cached(({ node, options }: NestHelperSetup): Omit<HelperModule, "knowsNames"> => {
    const hasRouteForm = spellsLikeApp(options, routing);
    return {
      node,
      isStandalone: true,
      isEager: false,
      hasOwnQuery: !isAbsent(fieldOf(options, "stringifyQuery")),
      doubt: helperDoubt(options, routing),
      // Module paths go by class name, which a minifier changes.
      takesClasses:
        isAbsent(fieldOf(options, "modulePaths")) &&
        [...routing.modulePaths.values()].flat().every((path) => path === "" || path === "/"),
      routeFormOf: (route) =>
        hasRouteForm && isPlacedByText(routing, route) ? route.ownPath : undefined,
    };
  }),
);

export function nestHelperModules(
  project: Project,
  routing: AppRouting,
  file: ts.SourceFile | undefined,
  apps: readonly App[],
): HelperModule[] {
  const nestApps = apps.filter(({ framework }) => framework === "nest");
  return nestHelpers(project)
    .filter((setup) => ownersOf(project, setup, nestApps).some((app) => app.file === file))
    .map((setup) => ({
      ...standingOf(routing)(setup),
      knowsNames: connectingFiles(project, setup.node).length > 0,
    }));
}
