// Where the code runs. A standalone helper works anywhere on a server, once its module has loaded.
// An injected one works only while its app handles a request, in a method that is called on its object.
import ts from "typescript";
import { METHODS } from "../../calls/url-call.js";
import { type Catalog, readController } from "../../catalog/catalog.js";
import type { HelperModule } from "../../catalog/model.js";
import { cached } from "../../collections/cached.js";
import { isTestFile } from "../../disk/test-files.js";
import { loadHazard } from "../../edits/loading.js";
import type { SinkUse } from "../../links/sinks.js";
import { callsOnLoad, isWithin, reachedFrom } from "../../program/call-graph.js";
import { subclassesOf } from "../../program/classes.js";
import { loadedFiles, reachableFiles } from "../../program/imports.js";
import { callSearch, projectSearch } from "../../program/project-search.js";
import type { Project } from "../../program/project.js";
import { callOf, holderOf, referencesTo } from "../../program/references.js";
import { decoratorsOf, enclosingMember, lastName, runsOnLoad } from "../../syntax/nodes.js";
import type { HelperUse } from "../change.js";
import { closesCycle } from "../cycles.js";

const BROWSER_CODE =
  /\b(window|document|localStorage)\.\w|from ["'](react|react-dom|vue|svelte|@angular\/\w+)["']|^["']use client/m;

/** The code that runs while a file and those that it imports load. */
const reachedOnLoad = cached((project: Project) =>
  cached((file: ts.SourceFile) => {
    const files = [...reachableFiles(project, file)].flatMap(
      (fileName) => project.program.getSourceFile(fileName) ?? [],
    );
    return reachedFrom(project, files.flatMap(callsOnLoad));
  }),
);

/** A helper that lists controllers imports them. The cycle is harmless while neither side uses the other as it loads. */
export function breaksLoading(catalog: Catalog, site: ts.Node, module: HelperModule): boolean {
  const { project } = catalog;
  const [file, home] = [site.getSourceFile(), module.node.getSourceFile()];
  const isUsedOnLoad = (): boolean =>
    runsOnLoad(site) || isWithin(reachedOnLoad(project)(home), site);
  if (file === home) return site.pos < module.node.end && isUsedOnLoad();
  const isExtended = (): boolean =>
    file.statements
      .filter(ts.isClassDeclaration)
      .some((node) =>
        subclassesOf(project, node).some((subclass) => subclass.getSourceFile() !== file),
      );
  return (
    closesCycle(catalog, file, home) &&
    (module.isStandalone || module.isEager || isExtended() || isUsedOnLoad())
  );
}

const absoluteCalls = callSearch("absolute");
const environmentLoaders = projectSearch(/\bConfigModule\b|dotenv|loadEnvFile/g, ts.isSourceFile);

/**
 * Whether a helper could lose its origin by loading earlier, before the app has loaded its
 * environment. One that a controller or provider imports loads that early already.
 */
function needsEnvironment(project: Project, home: ts.SourceFile): boolean {
  return (
    absoluteCalls(project).length > 0 &&
    environmentLoaders(project).length > 0 &&
    !project.files.some(
      (file) =>
        /@(Controller|Injectable)\(/.test(file.text) &&
        loadedFiles(project, file).includes(home.fileName),
    )
  );
}

function moduleDoubt(
  catalog: Catalog,
  site: ts.Node,
  { module, addition }: HelperUse,
): string | undefined {
  const { project } = catalog;
  const file = site.getSourceFile();
  if (!module?.isStandalone || !addition) return undefined;
  const mayBeBundled =
    BROWSER_CODE.test(file.text) &&
    !file.text.includes("@nestjs/") &&
    !catalog.apps.some((app) => app.file && reachableFiles(project, app.file).has(file.fileName));
  if (mayBeBundled) return "this file seems to run in a browser, where the helper does not";
  const home = module.node.getSourceFile();
  const hazard = loadHazard(
    project,
    file,
    home,
    reachableFiles(project, home),
    needsEnvironment(project, home),
  );
  return hazard && `importing the helper here ${hazard}`;
}

function isHandler(project: Project, node: ts.Node): boolean {
  const owner =
    ts.isMethodDeclaration(node) && ts.isClassLike(node.parent) ? node.parent : undefined;
  return (
    !!owner &&
    decoratorsOf(node).length > 0 &&
    !!readController(project, owner)?.actions.some((action) => action.node === node)
  );
}

/** The uses of a function that may run it. The `c.show` in a helper's arrow only names it. */
function usesOf(project: Project, holder: ts.NamedDeclaration): ts.Node[] {
  return referencesTo(project, holder).filter((use) => {
    const arrow = (callOf(use) ?? use).parent;
    const isPick =
      ts.isArrowFunction(arrow) &&
      ts.isCallExpression(arrow.parent) &&
      arrow.parent.arguments[1] === arrow &&
      METHODS.includes(lastName(arrow.parent.expression) ?? "");
    return !isPick;
  });
}

/** Whether every way to run `node` starts at a route's handler. */
function runsOnlyInRequests(project: Project, node: ts.Node, seen = new Set<ts.Node>()): boolean {
  const owner = ts.findAncestor(
    node.parent,
    (ancestor): ancestor is ts.SignatureDeclaration =>
      ts.isFunctionLike(ancestor) && !!holderOf(ancestor),
  );
  const holder = owner && holderOf(owner);
  if (!holder || runsOnLoad(node)) return false;
  if (seen.has(holder)) return true;
  seen.add(holder);
  const uses = usesOf(project, holder).filter((use) => !isTestFile(use.getSourceFile()));
  return (
    (uses.length > 0 || isHandler(project, holder)) &&
    uses.every((use) => runsOnlyInRequests(project, use, seen))
  );
}

/** Whether the method around `site` is taken off its object anywhere, so that it may run without `this`. */
function mayBeUnbound(project: Project, site: ts.Node): boolean {
  const member = enclosingMember(site);
  return (
    !!member &&
    ts.isMethodDeclaration(member) &&
    usesOf(project, member).some(
      (use) =>
        !callOf(use) &&
        !(ts.isPropertyAccessExpression(use.parent) && lastName(use.parent) === "bind"),
    )
  );
}

export function placeDoubt(
  catalog: Catalog,
  site: ts.Node,
  helper: HelperUse,
  sink?: SinkUse["kind"],
): string | undefined {
  const { project } = catalog;
  if (helper.reference.text.startsWith("this.")) {
    const member = enclosingMember(site);
    const isMethod = member && (ts.isMethodDeclaration(member) || ts.isAccessor(member));
    if (
      !isMethod &&
      ts.findAncestor(site, (node) => node === member || ts.isFunctionLike(node)) === member
    ) {
      return "it runs while its object is still being built";
    }
    if (mayBeUnbound(project, site)) return "its method is passed on unbound, and would lack this";
  }
  if (helper.module) return moduleDoubt(catalog, site, helper);
  // Where there is a response, there is a running app.
  const isInRequest = sink === "response" || sink === "result" || runsOnlyInRequests(project, site);
  return isInRequest
    ? undefined
    : 'it may run outside a request, where the injected helper has no routes; "npx safe-url migrate" adds one that does';
}
