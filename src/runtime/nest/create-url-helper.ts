import type { INestApplicationContext } from "@nestjs/common";
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from "@nestjs/core";
import { isRecord } from "../encoding.js";
import { Lookup } from "../lookup.js";
import { type UrlContext, createMethods, readOrigin } from "../methods.js";
import { fail } from "../url-error.js";
import { checkAgreement } from "./agreement.js";
import { type Knowledge, createFramework } from "./framework.js";
import type { NestUrlHelperOptions } from "./options.js";
import { placeRoutes } from "./paths.js";
import { dialectOf, readBasePath, readRules } from "./rules.js";
import { RunningApp } from "./running-app.js";
import { isUnchanged, snapshot } from "./snapshot.js";
import { UrlHelper } from "./url-helper.js";

/** Builds URLs from controllers' decorators. It needs no app, so it works anywhere and at any time. */
export interface NestUrlHelper extends UrlHelper {
  /**
   * Throws if the options and the app disagree; what the app has not set yet is checked when it
   * starts. From then on the helper knows controllers by name, and their competing routes.
   */
  readonly connect: (app: Pick<INestApplicationContext, "get">) => void;
}

interface Connection {
  readonly app: RunningApp;
  /** How the app placed its routes. Absent until it has started. */
  readonly started?: Pick<Knowledge, "rules" | "place">;
}

function createContext(
  options: NestUrlHelperOptions,
  connection: Connection | undefined,
): UrlContext {
  const rules = readRules(options);
  const framework = createFramework({
    rules,
    place: (parts) => placeRoutes(rules, parts),
    ...connection?.started,
    app: connection?.app,
    dialect: dialectOf(options.adapter),
    basePath: readBasePath(options.basePath),
    modulePaths: options.modulePaths ?? {},
  });
  return {
    lookup: new Lookup(framework),
    origin: readOrigin(options.origin),
    stringifyQuery: options.stringifyQuery,
  };
}

/** Nest has no event for this, but it initialises the adapter just before it registers routes. */
function beforeStart({ adapter }: RunningApp, listener: () => void): void {
  if (!adapter) return;
  const init = adapter.init.bind(adapter);
  adapter.init = async () => {
    listener();
    await init();
  };
}

/** Pass a function if the options come from an environment that loads later: it is asked for each URL. */
export function createUrlHelper(
  source: NestUrlHelperOptions | (() => NestUrlHelperOptions) = {},
): NestUrlHelper {
  let connection: Connection | undefined;
  let kept: NestUrlHelperOptions | undefined;
  let context: UrlContext | undefined;

  function readOptions(): NestUrlHelperOptions {
    const options: unknown = typeof source === "function" ? source() : source;
    return isRecord(options)
      ? options
      : fail(
          "INVALID_OPTION",
          "options",
          "must be an object, or a function that returns one at once.",
        );
  }

  function currentContext(): UrlContext {
    if (context && typeof source !== "function") return context;
    const options = readOptions();
    if (!context || !isUnchanged(kept, options)) {
      const copy = snapshot(options);
      context = createContext(copy, connection);
      kept = copy;
    } else if (context.stringifyQuery !== options.stringifyQuery) {
      context = { ...context, stringifyQuery: options.stringifyQuery };
    }
    return context;
  }

  function attach(app: RunningApp, hasStarted: boolean): void {
    checkAgreement(readOptions(), app, hasStarted);
    const isServing = hasStarted && app.adapter;
    connection = isServing
      ? { app, started: { rules: app.rules(), place: app.placer() } }
      : { app };
    context = undefined;
    currentContext();
  }

  const connect: NestUrlHelper["connect"] = (context) => {
    if (typeof (context as Partial<typeof context> | undefined)?.get !== "function") {
      fail("INVALID_OPTION", "connect", "takes a Nest app. Is an await missing?");
    }
    const app = new RunningApp(
      context.get(ModulesContainer),
      context.get(ApplicationConfig),
      context.get(HttpAdapterHost),
    );
    const hasStarted = Reflect.get(context, "isInitialized") === true;
    attach(app, hasStarted);
    if (hasStarted) return;
    beforeStart(app, () => {
      if (connection?.app === app) attach(app, true);
      else checkAgreement(readOptions(), app, true);
    });
  };

  if (typeof source !== "function") currentContext();
  const helper = Object.create(UrlHelper.prototype) as UrlHelper;
  return Object.assign(helper, createMethods(currentContext), { connect });
}
