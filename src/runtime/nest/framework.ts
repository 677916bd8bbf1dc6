import type {
  AbstractHttpAdapter,
  ApplicationConfig,
  HttpAdapterHost,
  ModulesContainer,
} from "@nestjs/core";
import { createController } from "../controller.js";
import type { Framework } from "../methods.js";
import { withoutSuffix } from "../names.js";
import type { Plan } from "../plan.js";
import { UrlError, fail } from "../url-error.js";
import { type NestBinding, readBindings } from "./bindings.js";
import { planRoutes } from "./route-table.js";
import { type ServedApp, readServedApp } from "./served-routes.js";

/** The number of repeats above which `qs` may stop giving an array. */
const QS_ARRAY_LIMIT = 20;

function parsesAsArray(adapter: AbstractHttpAdapter, length: number): boolean {
  if (adapter.getType() !== "express") return true;
  const parse = adapter.getInstance<{ get(setting: string): unknown }>().get("query parser fn");
  if (typeof parse !== "function") return true;
  const { a: parsed } = (parse as (query: string) => { a?: unknown })(
    Array(length).fill("a=1").join("&"),
  );
  return Array.isArray(parsed) && parsed.length === length;
}

/** Knows a Nest app's controllers from the moment that its routes are registered. */
export class NestFramework implements Framework {
  #app: ServedApp | undefined;
  #isInitialised = false;

  constructor(
    private readonly modules: ModulesContainer,
    private readonly config: ApplicationConfig,
    private readonly host: HttpAdapterHost,
  ) {}

  /** Routes are read at once, as later changes to the config no longer move them. */
  onModuleInit(): void {
    this.#isInitialised = true;
    const adapter = this.host.httpAdapter as AbstractHttpAdapter | undefined;
    if (adapter) this.#app = readServedApp(this.modules, this.config, adapter);
  }

  readonly list: Framework["list"] = () =>
    [...this.#served().controllers.keys()].map((type) => ({
      type,
      name: withoutSuffix(type.name),
    }));

  readonly read: Framework["read"] = (type) => {
    const { table, controllers } = this.#served();
    const actions =
      controllers.get(type) ??
      fail("UNKNOWN_CONTROLLER", type.name, "is not a controller of any module in this app.");
    return createController(
      type.name,
      [...actions].map(([method, routes]) => ({
        method,
        name: method,
        createPlan: () => {
          const bindings = readBindings(type, method);
          return planRoutes(
            table,
            `${type.name}.${method}`,
            bindings,
            routes,
            this.#arrayVetter(bindings),
          );
        },
      })),
    );
  };

  #served(): ServedApp {
    if (this.#app) return this.#app;
    throw new UrlError(
      "NOT_READY",
      this.#isInitialised
        ? "This Nest context serves no HTTP, so it has no routes. Build the URL in the HTTP app and pass it here."
        : "Routes are not known until the app is initialised. Build URLs in a handler or from onApplicationBootstrap on, not in a constructor.",
    );
  }

  #arrayVetter(bindings: readonly NestBinding[]): Plan["vetArray"] {
    const inQuery = bindings.filter(({ source }) => source === "query");
    return (key, length) => {
      if (length > QS_ARRAY_LIMIT && !parsesAsArray(this.host.httpAdapter, length)) {
        return `the server's query parser does not read ${String(length)} repeats as an array`;
      }
      if (length !== 1 || this.config.getGlobalPipes().length) return undefined;
      const binding =
        inQuery.find(({ name }) => name === key) ?? inQuery.find(({ isObject }) => isObject);
      return binding && !binding.takesLoneValue
        ? "a one-item array would arrive as a string; give the parameter a pipe such as ParseArrayPipe"
        : undefined;
    };
  }
}
