import ts from "typescript";
import { cached } from "../program/cached.js";
import { className } from "../program/classes.js";
import { type Project, remembered } from "../program/project.js";
import { projectSearch } from "../program/search.js";
import { decoratorsOf, isTestFile } from "../program/syntax.js";
import type { Settings } from "../settings.js";
import type { App, Controller } from "./model.js";
import { type NestApp, createNestApp } from "./nest/app.js";
import { readBootstraps } from "./nest/bootstrap.js";
import { type NestController, readNestController } from "./nest/controllers.js";
import { type PlainApp, createPlainApp } from "./plain/app.js";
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

/** What one program serves. Each part is read when it is first asked for. */
export class Catalog {
  #controllers: Controller[] | undefined;
  #plainApps: PlainApp[] | undefined;
  #nestApps: NestApp[] | undefined;

  constructor(
    readonly project: Project,
    readonly settings: Settings,
  ) {}

  /** Every controller outside test files. */
  get controllers(): readonly Controller[] {
    return (this.#controllers ??= candidateClasses(this.project).flatMap(
      (node) => readCandidate(this.project, node) ?? [],
    ));
  }

  get plainApps(): readonly PlainApp[] {
    const plain = (): Controller[] =>
      this.controllers.filter(({ framework }) => framework === "plain");
    return (this.#plainApps ??= helperSetups(this.project).map((setup) =>
      createPlainApp(this.project, setup, plain),
    ));
  }

  get nestApps(): readonly NestApp[] {
    if (this.#nestApps) return this.#nestApps;
    const { project, settings } = this;
    const controllers = this.controllers.filter(
      (controller): controller is NestController => controller.framework === "nest",
    );
    const bootstraps = controllers.length ? readBootstraps(project) : [];
    const classes = { controllers, others: candidateClasses(project) };
    return (this.#nestApps = bootstraps.map((bootstrap) =>
      createNestApp(project, bootstrap, classes, bootstraps.length === 1, settings.nest),
    ));
  }

  /** The apps whose links `file` may hold. */
  appsFor(file: ts.SourceFile): readonly App[] {
    const plain = this.plainApps.filter(({ setup }) => !isTestFile(setup.node.getSourceFile()));
    return [...narrowTo(file, this.nestApps), ...narrowTo(file, plain)];
  }
}

/** The apps that include a file, or all if none does. */
export function narrowTo<Kind extends App>(
  file: ts.SourceFile,
  apps: readonly Kind[],
): readonly Kind[] {
  const including = apps.length > 1 ? apps.filter((app) => app.includes(file)) : apps;
  return including.length ? including : apps;
}

const catalogs = cached<Project, Map<Settings, Catalog>>(() => new Map());

export function catalogOf(project: Project, settings: Settings): Catalog {
  const catalog = catalogs(project).get(settings) ?? new Catalog(project, settings);
  catalogs(project).set(settings, catalog);
  return catalog;
}
