import { cached, once } from "../../collections/cached.js";
import { reachableFiles } from "../../program/imports.js";
import type { Project } from "../../program/project.js";
import { type RouteTable as RuntimeTable, planRoutes } from "../../runtime/nest/route-table.js";
import type { Plan } from "../../runtime/plan.js";
import type { Spelling } from "../../runtime/spelling.js";
import type { NestSettings, Settings } from "../../settings.js";
import type { Action, ActionRoute, App, Controller } from "../model.js";
import { type Surroundings, surroundingsOf } from "../other-answers/other-answers.js";
import type { NestController } from "./controllers/controllers.js";
import { newHelperFile } from "./helper/module-text.js";
import type { AppRouting } from "./helper/options.js";
import { nestHelperModules } from "./helper/setup.js";
import { importedRoutes, missingModules } from "./modules/imported-routes.js";
import { type Mounts, type NestClasses, mountDoubt, readMounts } from "./modules/mounts.js";
import { type Router, findShadows, takesFirst } from "./precedence.js";
import {
  type NestServed,
  anythingIn,
  guessesFor,
  guessesForPackage,
  hasUnknownStart,
  readServed,
} from "./routes.js";
import { type Adapter, platformOf, readAdapter } from "./setup/adapter.js";
import { type AppConfig, readAppConfig, withSettings } from "./setup/app-config.js";
import { type Bootstrap, filesOfApp } from "./setup/bootstrap.js";
import {
  configuringHandovers,
  quote,
  unreadableIn,
  unreadableModules,
  unreadablePaths,
  unreadableSetup,
} from "./unreadable.js";

export interface NestApp extends App {
  readonly routing: AppRouting;
}

/** All that is read of an app. It outlives its program, so it holds no reference to that. */
interface Source {
  readonly bootstrap: Bootstrap;
  readonly adapter: Adapter;
  readonly mounts: Mounts;
  readonly routing: AppRouting;
  readonly doubtAboutSetup: string | undefined;
  readonly around: Surroundings;
}

const NO_PREFIX: NestSettings = { globalPrefix: "" };

// Keyed by the controller, so they last across programs for as long as its files do.
const servedByMount = cached<Controller, Map<string, NestServed>>(() => new Map());

export function readNestApp(
  project: Project,
  bootstrap: Bootstrap,
  classes: NestClasses,
  isOnlyApp: boolean,
  all: Settings,
): NestApp {
  const { nest: settings = {} } = all;
  const { file, creation, roots, configuration } = bootstrap;
  const reach = creation && !isOnlyApp ? once(() => filesOfApp(project, creation)) : undefined;
  const mounts = readMounts(
    project,
    roots,
    classes,
    (node) => reach?.().has(node.getSourceFile().fileName) ?? true,
    settings,
  );
  const home = file ?? classes.controllers[0]?.node.getSourceFile();
  const adapter = readAdapter(project, creation, home?.fileName ?? ".");
  const config = withSettings(readAppConfig(project, configuration), settings);
  const routing = {
    config,
    dialect: adapter.dialect,
    modulePaths: mounts.modulePaths,
    isSetUpByPackage: configuringHandovers(bootstrap, settings).length > 0,
  };
  const doubtAboutSetup = setupDoubt(bootstrap, adapter, config, settings);
  const around = surroundingsOf(project, file, all, file && platformOf(adapter, file.fileName));
  return nestApp(
    { bootstrap, adapter, mounts, routing, doubtAboutSetup, around },
    config,
    settings,
  );
}

function setupDoubt(
  { file, handovers }: Bootstrap,
  adapter: Adapter,
  config: AppConfig,
  settings: NestSettings,
): string | undefined {
  if (config.isPrefixGuessed) return "the app's global prefix is only known at run time";
  // To give the prefix is to say how the app is set up.
  if (settings.globalPrefix !== undefined) return undefined;
  if (!file) return "the app is created outside this project";
  const [handover] = handovers;
  if (handover) {
    return `the app is handed to ${quote(handover.node.expression)}, which may set its prefix`;
  }
  return adapter.isSure ? undefined : "the app's adapter is only known at run time";
}

function doubtAboutPath({ isPathChosen }: NestController): string | undefined {
  return isPathChosen ? "its controller's path is only chosen at run time" : undefined;
}

function nestApp(
  source: Source,
  config: AppConfig,
  settings: NestSettings,
  isBare = false,
): NestApp {
  const { bootstrap, adapter, mounts, routing, doubtAboutSetup } = source;
  const { modulePaths, urlModule } = mounts;
  const { file } = bootstrap;
  const { dialect } = adapter;
  const controllers = [...modulePaths.keys()];
  const hasUnknownStarts = controllers.some(hasUnknownStart);
  const serving = { config, adapter, dropsUnknownStart: isBare && hasUnknownStarts };
  const order = new Map<Controller, number>(
    controllers.map((controller, index) => [controller, index]),
  );
  const configKey = JSON.stringify(serving, (key, value: unknown) =>
    key === "node" ? undefined : value,
  );

  const served = cached((controller: Controller): NestServed => {
    const paths = modulePaths.get(controller as NestController) ?? [];
    const key = configKey + JSON.stringify(paths);
    const known = servedByMount(controller);
    const found = known.get(key) ?? readServed(serving, paths, controller as NestController);
    known.set(key, found);
    return found;
  });

  function planOf(action: Action, competing: readonly ActionRoute[] = []): Plan | undefined {
    const { routes: all, unreadable } = served(action.controller);
    const own = all.filter((route) => route.action === action);
    if (!own.length || unreadable.has(action)) return undefined;
    const position = ({ action: { controller } }: ActionRoute): number =>
      order.get(controller) ?? Infinity;
    const inController = (route: ActionRoute): number =>
      served(route.action.controller).routes.indexOf(route);
    const routes = [...new Set([...own, ...competing])].sort(
      (a, b) => position(a) - position(b) || inController(a) - inController(b),
    );
    const table: RuntimeTable = {
      dialect,
      routes,
      bySpecificity: dialect === "fastify" || adapter.picks === "mostSpecific",
      versionsByHeader: config.versioning === "header",
    };
    try {
      return planRoutes(table, action.label, action.parameters, own);
    } catch {
      return undefined;
    }
  }

  /** Its routes with no prefix or another, where the one that is read may not hold. */
  function underOtherPrefix(): Spelling[] {
    if (!config.isPrefixGuessed && !routing.isSetUpByPackage) return [];
    if (settings.globalPrefix !== undefined) return [];
    const mayBeAny = !config.isPrefixOptional || routing.isSetUpByPackage;
    const prefixesFor = (ownPath: string): string[] =>
      mayBeAny ? ["", "/:prefix", ...(ownPath === "/" ? [] : ["/:prefix/v:version"])] : [""];
    return controllers
      .flatMap((controller) => served(controller).routes)
      .flatMap(({ ownPath = "", isFallback }) =>
        isFallback ? [] : prefixesFor(ownPath).map((prefix) => prefix + ownPath),
      )
      .flatMap((path) => guessesFor(path.replace(/(?<=.)\/$/, ""), dialect));
  }

  const missing = once(() => missingModules(mounts));
  const doubtAboutModules = (): string | undefined =>
    missing().map((node) => `the source of the app's ${quote(node)} is not found`)[0];
  const router: Router = {
    ...serving,
    isSetupSeen: !!file && !bootstrap.handovers.length,
    mounts,
    routesOf: (found) => served(found).routes,
  };
  const hasNoPrefix = config.globalPrefix === "" && !config.isPrefixGuessed;

  const app: NestApp = {
    framework: "nest",
    controllers,
    nameable: controllers,
    ...source.around,
    matching: adapter,
    groups: controllers.map((controller) => ({ read: () => served(controller) })),
    mayNestQuery: true,
    injectedFrom: urlModule,
    routing,
    file,
    prefix: isBare || doubtAboutSetup ? undefined : config.globalPrefix,
    isPrefixUnknown: !isBare && (config.globalPrefix === undefined || hasUnknownStarts),
    withoutPrefix:
      isBare || (hasNoPrefix && !hasUnknownStarts)
        ? undefined
        : nestApp(source, withSettings(config, NO_PREFIX), { ...settings, ...NO_PREFIX }, true),
    doubtAboutSetup,
    doubtAbout: ({ action }) =>
      doubtAboutSetup ??
      mountDoubt(mounts, action.controller as NestController) ??
      doubtAboutPath(action.controller as NestController) ??
      doubtAboutModules(),
    unreadable: once(() => [
      ...unreadableSetup(bootstrap, config, settings, mounts),
      ...unreadableModules(mounts, settings),
      ...unreadablePaths(controllers),
      ...controllers.flatMap((found) => unreadableIn(found, config, served(found).unspelt)),
    ]),
    guesses: once(() => [
      ...importedRoutes(mounts).flatMap(({ modulePath, route }) =>
        guessesForPackage(serving, modulePath, route),
      ),
      ...underOtherPrefix(),
    ]),
    hidden: once(() => (missing().length ? anythingIn(config) : [])),
    shadowsOf: (controller) => (order.has(controller) ? findShadows(app, controller) : undefined),
    holds: (project, other) => !file || reachableFiles(project, file).has(other.fileName),
    takesFirst: (rival, own) => takesFirst(router, rival, own),
    helperModules: (project, apps) => nestHelperModules(project, routing, file, apps),
    newHelper(project, taken) {
      const model = file ?? controllers[0]?.node.getSourceFile();
      const app = { routing, injectedFrom: urlModule, doubtAboutSetup };
      return model && controllers.length ? newHelperFile(project, model, app, taken) : undefined;
    },
    served,
    planOf,
  };
  return app;
}
