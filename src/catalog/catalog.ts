import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isTestFile } from "../disk/test-files.js";
import { projectSearch } from "../program/project-search.js";
import { type Project, remembered, rememberedForProject } from "../program/project.js";
import type { RouteTable } from "../routes/table.js";
import type { Settings } from "../settings.js";
import type { App, Controller, Framework, HelperModule, Unreadable } from "./model.js";
import type { FrameworkReader, Reader } from "./reader.js";
import { type AppOf, FRAMEWORKS, READERS } from "./readers.js";

const NAMES = Object.keys(FRAMEWORKS) as Framework[];
const CLASS_READERS: readonly FrameworkReader[] = Object.values(FRAMEWORKS);

const candidateClasses = projectSearch(
  new RegExp(CLASS_READERS.map(({ hint }) => hint.source).join("|"), "g"),
  ts.isClassLike,
);

/** Reads a class as a controller, with the first reader that takes it. */
export function readController(
  project: Project,
  node: ts.ClassLikeDeclaration,
  readers = CLASS_READERS,
): Controller | undefined {
  return readers.reduce<Controller | undefined>(
    (found, reader) => found ?? reader.readController(project, node),
    undefined,
  );
}

const readCandidate = remembered((project, node: ts.ClassLikeDeclaration) => {
  const readers = CLASS_READERS.filter((reader) => reader.isCandidate(node));
  return isTestFile(node.getSourceFile()) ? undefined : readController(project, node, readers);
});

const allControllers = rememberedForProject((project) =>
  candidateClasses(project).flatMap((node) => readCandidate(project, node) ?? []),
);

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
    return this.#tablesOf<App>(FRAMEWORKS[name]) as readonly AppOf<Name>[];
  }

  #tablesOf<Table extends RouteTable>(reader: Reader<Table>): readonly Table[] {
    const { project, settings } = this;
    const classes = {
      candidates: () => candidateClasses(project),
      controllers: () => allControllers(project),
    };
    return project.recall(reader, settings, () => reader.readTables(project, settings, classes));
  }

  get tables(): readonly RouteTable[] {
    return READERS.flatMap((reader) => this.#tablesOf(reader));
  }

  get apps(): readonly App[] {
    return NAMES.flatMap<App>((name) => this.appsOf(name));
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
