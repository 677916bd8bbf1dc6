import ts from "typescript";
import { cached } from "../program/cached.js";
import { className } from "../program/classes.js";
import { reachableFiles } from "../program/imports.js";
import { type Project, remembered, rememberedForProject } from "../program/project.js";
import { projectSearch } from "../program/search.js";
import { decoratorsOf, isTestFile } from "../program/syntax.js";
import type { Settings } from "../settings.js";
import type { HelperModule } from "./helper-module.js";
import type { App, Controller, Unreadable } from "./model.js";
import { type NestApp, readNestApp } from "./nest/app.js";
import { readBootstraps } from "./nest/bootstrap.js";
import { type NestController, readNestController } from "./nest/controllers.js";
import { type PlainApp, readPlainApp } from "./plain/app.js";
import { readPlainController } from "./plain/controllers.js";
import { helperSetups } from "./plain/helper-setup.js";
import { routingField } from "./plain/read-routing.js";

const candidateClasses = projectSearch(/Controller|\bModule\b|\brouting\b/g, ts.isClassLike);

/** Whether a class presents itself as a plain controller. */
export function looksLikeController(node: ts.ClassLikeDeclaration): boolean {
  return !!className(node)?.endsWith("Controller");
}

/** Reads a class as a controller, with the first reader that takes it. */
export function readController(
  project: Project,
  node: ts.ClassLikeDeclaration,
): Controller | undefined {
  return readNestController(project, node) ?? readPlainController(project, node);
}

const readCandidate = remembered(
  (project, node: ts.ClassLikeDeclaration): Controller | undefined => {
    if (isTestFile(node.getSourceFile())) return undefined;
    if (looksLikeController(node) || routingField(node)) return readController(project, node);
    return decoratorsOf(node).length ? readNestController(project, node) : undefined;
  },
);

const allControllers = rememberedForProject((project) =>
  candidateClasses(project).flatMap((node) => readCandidate(project, node) ?? []),
);

const plainApps = rememberedForProject((project) => {
  const plain = (): Controller[] =>
    allControllers(project).filter(({ framework }) => framework === "plain");
  return helperSetups(project).map((setup) => readPlainApp(project, setup, plain));
});

function readNestApps(project: Project, settings: Settings): NestApp[] {
  const controllers = allControllers(project).filter(
    (controller): controller is NestController => controller.framework === "nest",
  );
  const bootstraps = controllers.length ? readBootstraps(project) : [];
  const classes = { controllers, others: candidateClasses(project) };
  return bootstraps.map((bootstrap) =>
    readNestApp(project, bootstrap, classes, bootstraps.length === 1, settings.nest),
  );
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

/** What one program serves. Each part is read when it is first asked for. */
export class Catalog {
  constructor(
    readonly project: Project,
    readonly settings: Settings,
  ) {}

  /** Every controller outside test files. */
  get controllers(): readonly Controller[] {
    return allControllers(this.project);
  }

  get plainApps(): readonly PlainApp[] {
    return plainApps(this.project);
  }

  get nestApps(): readonly NestApp[] {
    return this.project.recall(readNestApps, this.settings, () =>
      readNestApps(this.project, this.settings),
    );
  }

  get apps(): readonly App[] {
    return [...this.nestApps, ...this.plainApps];
  }

  /** What hides routes from the rules, each once. */
  get unreadable(): readonly Unreadable[] {
    return unreadableOf(this);
  }

  /** The `createUrlHelper` calls that build an app's URLs. */
  helpersOf(app: App): readonly HelperModule[] {
    return app.helperModules(this.project, this.apps);
  }

  /** The apps whose links `file` may hold. */
  appsFor(file: ts.SourceFile): readonly App[] {
    const plain = this.plainApps.filter(({ setup }) => !isTestFile(setup.node.getSourceFile()));
    return [...this.narrowTo(file, this.nestApps), ...this.narrowTo(file, plain)];
  }

  /** The apps that a file is part of, or all if it is part of none. */
  narrowTo<Kind extends App>(file: ts.SourceFile, apps: readonly Kind[]): readonly Kind[] {
    const loads = (from: ts.SourceFile, to: ts.SourceFile): boolean =>
      reachableFiles(this.project, from).has(to.fileName);
    // A Nest app loads its files; a plain app's files load its helper.
    const isPartOf = (app: App): boolean =>
      !app.file || (app.framework === "nest" ? loads(app.file, file) : loads(file, app.file));
    const own = apps.length > 1 ? apps.filter(isPartOf) : apps;
    return own.length ? own : apps;
  }
}

const catalogs = cached<Project, Map<Settings, Catalog>>(() => new Map());

export function catalogOf(project: Project, settings: Settings): Catalog {
  const catalog = catalogs(project).get(settings) ?? new Catalog(project, settings);
  catalogs(project).set(settings, catalog);
  return catalog;
}
