import type ts from "typescript";
import { controllersNamed, controllersSuffixed } from "../calls/controller-lookup.js";
import { readName } from "../calls/names.js";
import { candidateCalls, readUrlCall } from "../calls/url-call.js";
import type { Catalog } from "../catalog/catalog.js";
import { cached } from "../collections/cached.js";
import { components } from "../collections/components.js";
import { learntSites } from "../links/learnt.js";
import { matchIn } from "../links/path-match.js";
import { pathSites } from "../links/path-site.js";
import { loadedFiles } from "../program/imports.js";
import type { Settings } from "../settings.js";

/** The files that fixes in `file` could come to import: its links' controllers, and their helpers. */
function readPendingImports(catalog: Catalog, file: ts.SourceFile): string[] {
  const { project, settings } = catalog;
  const calls = candidateCalls(settings, file).flatMap(
    (node) => readUrlCall(project, settings, node) ?? [],
  );
  const named = calls.flatMap(({ form, controller }) =>
    form === "strings" && controller ? (readName(project, controller)?.texts ?? []) : [],
  );
  const sites = [...pathSites(project, settings, file), ...learntSites(catalog, file)].filter(
    ({ text }) => text.startsWith("/"),
  );
  const apps = sites.length ? catalog.apps : [];
  const matches = sites.flatMap((site) => apps.flatMap((app) => matchIn(app, site) ?? []));
  const controllers = [
    ...named.flatMap((name) => {
      const exact = controllersNamed(catalog.controllers, name);
      return exact.length ? exact : controllersSuffixed(catalog.controllers, name);
    }),
    ...matches.map(({ route }) => route.action.controller),
  ];
  const served = calls.some(({ helper }) => !helper) ? catalog.apps : matches.map(({ app }) => app);
  const helpers = [...new Set(served)].flatMap((app) => catalog.helpersOf(app));
  const names = [...controllers, ...helpers].map(({ node }) => node.getSourceFile().fileName);
  return [...new Set(names)];
}

// These matter only within one run of `--fix`, so an unchanged file keeps them.
const pendingByFile = cached<Settings, WeakMap<ts.SourceFile, readonly string[]>>(
  () => new WeakMap(),
);

function importsOf(catalog: Catalog, fileName: string): readonly string[] {
  const file = catalog.project.program.getSourceFile(fileName);
  if (!file || file.isDeclarationFile) return [];
  const known = pendingByFile(catalog.settings);
  const pending = known.get(file) ?? readPendingImports(catalog, file);
  known.set(file, pending);
  const loaded = loadedFiles(catalog.project, file);
  return pending.length ? [...loaded, ...pending] : loaded;
}

const componentsOf = cached((catalog: Catalog) =>
  components((fileName) => importsOf(catalog, fileName)),
);

/** Whether a value import of `target` would close an import cycle, now or together with other fixes. */
export function closesCycle(catalog: Catalog, file: ts.SourceFile, target: ts.SourceFile): boolean {
  const { rootOf, isVisited } = componentsOf(catalog);
  const root = rootOf(target.fileName);
  if (!isVisited(file.fileName)) return false;
  // With the import already in the graph, a cycle puts both files in one component.
  if (importsOf(catalog, file.fileName).includes(target.fileName)) {
    return rootOf(file.fileName) === root;
  }
  return loadedAfterFixes(catalog, target).has(file.fileName);
}

/** The names of `file` and of all that it may load once every fix is made. */
export function loadedAfterFixes(catalog: Catalog, file: ts.SourceFile): ReadonlySet<string> {
  const reached = new Set([file.fileName]);
  for (const fileName of reached) {
    for (const next of importsOf(catalog, fileName)) reached.add(next);
  }
  return reached;
}
