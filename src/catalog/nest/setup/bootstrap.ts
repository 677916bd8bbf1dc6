import ts from "typescript";
import { packageAround, projectAround } from "../../../disk/packages.js";
import { folderOf } from "../../../disk/paths.js";
import { isTestFile } from "../../../disk/test-files.js";
import { callsOf } from "../../../program/callers.js";
import { evaluate } from "../../../program/evaluate.js";
import { loadedFiles, reachableFiles } from "../../../program/imports.js";
import { declarationOf } from "../../../program/origin.js";
import { callSearch, projectSearch } from "../../../program/project-search.js";
import { type Project, remembered, rememberedForProject } from "../../../program/project.js";
import { libraryName } from "../../../program/static-value.js";
import { lastName } from "../../../syntax/nodes.js";
import { type List, readList } from "../modules/module-lists.js";
import { pluginFiles } from "../modules/plugin-files.js";
import { type Handover, followApp } from "./handovers.js";
import { isClosed, neverServes } from "./scripts.js";

/** Where one app is created and configured. */
export interface Bootstrap {
  /** Absent where the program creates no app itself. */
  readonly file: ts.SourceFile | undefined;
  readonly creation: ts.CallExpression | undefined;
  readonly roots: List;
  readonly handovers: readonly Handover[];
  /** Its `setGlobalPrefix` and `enableVersioning` calls. */
  readonly configuration: readonly ts.CallExpression[];
}

interface Creation {
  readonly node: ts.CallExpression;
  readonly method: string;
  readonly roots: List;
}

const factoryCalls = projectSearch(
  /\bNestFactory\b/g,
  (node): node is ts.CallExpression =>
    ts.isCallExpression(node) && !!lastName(node.expression)?.startsWith("create"),
);
const configurationCalls = callSearch("setGlobalPrefix", "enableVersioning");

const readCreation = remembered((project, node: ts.CallExpression): Creation | undefined => {
  const method = libraryName(evaluate(project, node.expression), "@nestjs/core");
  return method && !isTestFile(node.getSourceFile())
    ? { node, method, roots: readList(project, node.arguments.slice(0, 1)) }
    : undefined;
});

const creations = rememberedForProject((project) =>
  factoryCalls(project).flatMap((node) => readCreation(project, node) ?? []),
);

/** The creation whose variable a configuring call is made on. None in a setup function that takes the app. */
function creationConfigured(
  project: Project,
  call: ts.CallExpression,
  all: readonly Creation[],
): Creation | undefined {
  const variable = ts.isPropertyAccessExpression(call.expression)
    ? declarationOf(project, call.expression.expression)
    : undefined;
  return (
    variable && all.find(({ node }) => ts.findAncestor(node, ts.isVariableDeclaration) === variable)
  );
}

/** The creations that are no script's. One that stands alone is only taken for a script's if it is closed again. */
function servingAmong(project: Project, all: readonly Creation[]): readonly Creation[] {
  const serving = all.filter(({ node }) => !neverServes(project, node));
  return serving.length ? serving : all.filter(({ node }) => !isClosed(project, node));
}

/** How many callers up the start of an app is followed. */
const MAX_CALLERS = 3;

function startingFiles(project: Project, node: ts.Node, depth = 0): ts.SourceFile[] {
  const owner = depth < MAX_CALLERS ? ts.findAncestor(node, ts.isFunctionLike) : undefined;
  const calls = owner ? callsOf(project, owner) : [];
  return [
    node.getSourceFile(),
    ...calls.flatMap((call) => startingFiles(project, call, depth + 1)),
  ];
}

/** The files that an app may have modules from. Code that starts it from elsewhere, or another package, may hand it plugins. */
export function filesOfApp(project: Project, creation: ts.CallExpression): ReadonlySet<string> {
  const starts = [...new Set(startingFiles(project, creation))];
  const home = packageAround(folderOf(creation.getSourceFile().fileName));
  const plugins = home === undefined ? [] : pluginFiles(home);
  const files = [
    ...starts,
    ...plugins.flatMap((name) => project.program.getSourceFile(name) ?? []),
  ];
  const reached = new Set(files.map(({ fileName }) => fileName));
  for (const fileName of reached) {
    const file = project.program.getSourceFile(fileName);
    for (const next of file ? loadedFiles(project, file) : []) reached.add(next);
  }
  return reached;
}

function packageOf(node: ts.Node): string | undefined {
  return projectAround(folderOf(node.getSourceFile().fileName));
}

/** `controllers` are the classes of all the program's controllers. */
export function readBootstraps(project: Project, controllers: readonly ts.Node[]): Bootstrap[] {
  const calls = configurationCalls(project).filter((call) => !isTestFile(call.getSourceFile()));
  const all = creations(project).filter(({ method }) => method === "NestFactory.create");
  const serving = servingAmong(project, all);
  if (!serving.length) {
    // A package of scripts only borrows another's modules.
    const homes = all.map(({ node }) => packageOf(node));
    if (all.length && !controllers.some((node) => homes.includes(packageOf(node)))) return [];
    return [
      {
        file: undefined,
        creation: undefined,
        roots: readList(project, []),
        handovers: [],
        configuration: calls.filter((call) => !creationConfigured(project, call, all)),
      },
    ];
  }

  // One file may create its app twice, first only to read its config.
  const groups: Creation[][] = [];
  for (const creation of serving) {
    const [root] = creation.roots.listings;
    const group = groups.find(
      ([first]) =>
        first?.node.getSourceFile() === creation.node.getSourceFile() &&
        root &&
        first.roots.listings.some(({ node }) => node === root.node),
    );
    if (group) group.unshift(creation);
    else groups.push([creation]);
  }

  return groups.flatMap((group) =>
    group.slice(0, 1).map(({ node, roots }) => {
      const file = node.getSourceFile();
      const configuration = calls.filter((call) => {
        const owner = creationConfigured(project, call, all);
        if (owner) return group.includes(owner);
        return (
          call.getSourceFile() === file ||
          reachableFiles(project, file).has(call.getSourceFile().fileName)
        );
      });
      return {
        file,
        roots,
        configuration,
        creation: node,
        handovers: followApp(project, node).handovers,
      };
    }),
  );
}
