import ts from "typescript";
import { cached } from "../program/cached.js";
import { type Project, remembered, rememberedForProject } from "../program/project.js";
import { projectSearch } from "../program/search.js";
import { isTestFile } from "../program/syntax.js";
import type { Settings } from "../settings.js";
import type { FrameworkReader } from "./framework-reader.js";
import { type AppOf, FRAMEWORKS, type Framework, READERS, anySign } from "./frameworks.js";
import type { HelperModule } from "./helper-module.js";
import type { App, Controller, Unreadable } from "./model.js";

export { looksLikeController } from "./plain/controllers.js";

const NAMES = Object.keys(FRAMEWORKS) as Framework[];

const candidateClasses = projectSearch(
  anySign(({ hint }) => hint, "g"),
  ts.isClassLike,
);

function readWithFirst(
  readers: readonly FrameworkReader[],
  project: Project,
  node: ts.ClassLikeDeclaration,
): Controller | undefined {
  for (const reader of readers) {
    const controller = reader.readController(project, node);
    if (controller) return controller;
  }
  return undefined;
}

/** Reads a class as a controller, with the first reader that takes it. */
export function readController(
  project: Project,
  node: ts.ClassLikeDeclaration,
): Controller | undefined {
  return readWithFirst(READERS, project, node);
}

const readCandidate = remembered((project, node: ts.ClassLikeDeclaration) => {
  const readers = READERS.filter((reader) => reader.isCandidate(node));
  return isTestFile(node.getSourceFile()) ? undefined : readWithFirst(readers, project, node);
});

const allControllers = rememberedForProject((project) =>
  candidateClasses(project).flatMap((node) => readCandidate(project, node) ?? []),
);

function readApps(project: Project, name: Framework, settings: Settings): readonly App[] {
  const classes = {
    candidates: () => candidateClasses(project),
    controllers: () => allControllers(project).filter(({ framework }) => framework === name),
  };
  return FRAMEWORKS[name].readApps(project, classes, settings);
}

const unreadableOf = cached(({ apps }: Catalog): readonly Unreadable[] => {
  const byPlace = new Map<string, Unreadable>();
  for (const entry of apps.flatMap((app) => app.unreadable())) {
    const file = entry.node.getSourceFile();
    const place = [file.fileName, entry.node.pos, entry.what].join("\n");
    if (!isTestFile(file)) byPlace.set(place, entry);
  }
  return [...byPlace.values()];
});

function isServing({ file }: App): boolean {
  return !file || !isTestFile(file);
}

/** What one program serves. Each part is read when it is first asked for. */
export class Catalog {
  readonly #helpers = cached((app: App) => app.helperModules(this.project, this.apps));

  constructor(
    readonly project: Project,
    readonly settings: Settings,
  ) {}

  /** Every controller outside test files. */
  get controllers(): readonly Controller[] {
    return allControllers(this.project);
  }

  /** One framework's apps. */
  appsOf<Name extends Framework>(name: Name): readonly AppOf<Name>[] {
    const { project, settings } = this;
    return project.recall(FRAMEWORKS[name], settings, () =>
      readApps(project, name, settings),
    ) as readonly AppOf<Name>[];
  }

  get apps(): readonly App[] {
    return NAMES.flatMap<App>((name) => this.appsOf(name));
  }

  /** The apps that are not a test's own. */
  get servingApps(): readonly App[] {
    return this.apps.filter(isServing);
  }

  /** What hides routes from the rules, each once. */
  get unreadable(): readonly Unreadable[] {
    return unreadableOf(this);
  }

  /** The `createUrlHelper` calls that build an app's URLs. */
  helpersOf(app: App): readonly HelperModule[] {
    return this.#helpers(app);
  }

  /** The apps whose links `file` may hold. */
  appsFor(file: ts.SourceFile): readonly App[] {
    return NAMES.flatMap((name) => this.narrowTo<App>(file, this.appsOf(name).filter(isServing)));
  }

  /** The apps that a file is part of, or all if it is part of none. */
  narrowTo<Kind extends App>(file: ts.SourceFile, apps: readonly Kind[]): readonly Kind[] {
    const own = apps.length > 1 ? apps.filter((app) => app.holds(this.project, file)) : apps;
    return own.length ? own : apps;
  }
}

const catalogs = cached<Project, Map<Settings, Catalog>>(() => new Map());

export function catalogOf(project: Project, settings: Settings): Catalog {
  const catalog = catalogs(project).get(settings) ?? new Catalog(project, settings);
  catalogs(project).set(settings, catalog);
  return catalog;
}
