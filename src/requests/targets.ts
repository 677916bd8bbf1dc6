// The servers that a file's requests may be sent to.
import { dirname } from "node:path";
import { type Catalog, catalogOf } from "../catalog/catalog.js";
import type { App } from "../catalog/model.js";
import { allRoutes } from "../catalog/route-index.js";
import { serversFor } from "../catalog/servers.js";
import { type Server, serverOf } from "../links/verdict.js";
import { cached } from "../program/cached.js";
import type { Project } from "../program/project.js";
import { foldersAbove, manifestIn } from "../program/workspace.js";
import { type NestSettings, type Settings, readSettings } from "../settings.js";
import type { TestSetup } from "./request.js";

/** How many folders a file has in common with another. */
function closeness(a: string, b: string): number {
  const theirs = b.split("/");
  return a.split("/").findIndex((part, index) => part !== theirs[index]);
}

function packageOf(file: string): string | undefined {
  return foldersAbove(dirname(file)).find((folder) => manifestIn(folder));
}

function isUnder({ configFile = "" }: Project, fileName: string): boolean {
  return fileName.startsWith(`${dirname(configFile)}/`);
}

/** A server calls other services, whose paths its own routes often mirror. */
function isPartOf(catalog: Catalog, fileName: string, text: string): boolean {
  const { project } = catalog;
  if (text.includes("@nestjs/") && isUnder(project, fileName)) return true;
  const file = project.program.getSourceFile(fileName);
  return !!file && serverOf(catalog).apps.some((app) => app.holds(project, file));
}

/** A prefix that cannot be read is left to the vote, like a base that a proxy drops. */
const readableServerOf = cached((catalog: Catalog): Server => ({
  catalog,
  apps: serverOf(catalog).apps.map((app) => {
    const bare = app.unreadable().length ? (app.withoutPrefix ?? app) : app;
    return allRoutes(bare).length > allRoutes(app).length ? bare : app;
  }),
}));

/** The servers for one lint of one file. None is read before it is needed. */
export class Targets {
  #listed: readonly Catalog[] | undefined;
  #own: readonly Catalog[] | undefined;
  readonly #apps = new Map<TestSetup, readonly Server[]>();

  constructor(
    private readonly fileName: string,
    private readonly text: string,
    private readonly settings: Settings,
    private readonly cwd: string,
  ) {}

  get #listedCatalogs(): readonly Catalog[] {
    const { fileName, settings, cwd } = this;
    return (this.#listed ??= settings.servers?.length ? serversFor(fileName, settings, cwd) : []);
  }

  /** Those of the package that the file is in. */
  get #ownCatalogs(): readonly Catalog[] {
    const { fileName, settings, cwd } = this;
    if (!this.#own) {
      const listed = this.#listedCatalogs.filter(
        ({ project }) =>
          isUnder(project, fileName) && packageOf(project.configFile ?? "") === packageOf(fileName),
      );
      const unlisted = readSettings({ ...settings, servers: undefined });
      this.#own = listed.length ? listed : serversFor(fileName, unlisted, cwd);
    }
    return this.#own;
  }

  /** Those that a front end, or another server, may call. */
  forClient(): Server[] {
    return this.#listedCatalogs
      .filter((catalog) => !isPartOf(catalog, this.fileName, this.text))
      .map(readableServerOf);
  }

  /** Those that a test may call over the network, or through an app that cannot be traced. */
  forTest(): Server[] {
    return [...new Set([...this.#ownCatalogs, ...this.#listedCatalogs])].map(readableServerOf);
  }

  /** The app that the file is a test of, as that test sets it up. Empty if that cannot be told. */
  forSetup(setup: TestSetup): readonly Server[] {
    let servers = this.#apps.get(setup);
    if (!servers) this.#apps.set(setup, (servers = this.#setUp(setup)));
    return servers;
  }

  #setUp({ variants = [], modules }: TestSetup): Server[] {
    // Without the root module, a module is not mounted where `RouterModule` would put it.
    const modulePaths = Object.fromEntries(modules.map((name) => [name, ""]));
    const all: NestSettings[] = modules.includes("AppModule")
      ? [...variants]
      : variants.flatMap((variant) => [variant, { ...variant, modulePaths }]);
    const servers = this.#ownCatalogs.flatMap(({ project, settings }) =>
      all.map((variant) =>
        serverOf(
          catalogOf(project, readSettings({ ...settings, nest: { ...settings.nest, ...variant } })),
        ),
      ),
    );
    const nearness = ({ file }: App): number => closeness(this.fileName, file?.fileName ?? "");
    const nearest = Math.max(...servers.flatMap(({ apps }) => apps.map(nearness)));
    return servers.flatMap(({ catalog, apps }) => {
      const own = apps.filter((app) => nearness(app) === nearest);
      return own.length ? { catalog, apps: own } : [];
    });
  }
}
