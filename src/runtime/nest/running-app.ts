import { RequestMethod, VERSION_NEUTRAL } from "@nestjs/common";
import { MODULE_PATH } from "@nestjs/common/constants.js";
import {
  type AbstractHttpAdapter,
  ApplicationConfig,
  type HttpAdapterHost,
  type ModulesContainer,
} from "@nestjs/core";
import { RoutePathFactory } from "@nestjs/core/router/route-path-factory.js";
import type { NestController, Placement } from "./decorators.js";
import { type PathRules, joinPath, placeRoutes } from "./paths.js";
import type { RouteTable } from "./route-table.js";
import { isNest10, readVersioning, verbOf } from "./rules.js";

/** A controller in one module. */
export interface Mount {
  readonly type: NestController;
  readonly modulePath: string;
}

type FastifyOptions = Pick<
  RouteTable,
  "maxParamLength" | "caseSensitive" | "ignoreTrailingSlash" | "ignoreDuplicateSlashes"
>;

function fastifyOptions(adapter: AbstractHttpAdapter): FastifyOptions {
  const { initialConfig } = adapter.getInstance<{
    initialConfig: FastifyOptions & { routerOptions?: FastifyOptions };
  }>();
  // Fastify 5 reports the default in whichever of the two places was not set.
  const read = <Key extends keyof FastifyOptions>(
    key: Key,
    standard: FastifyOptions[Key],
  ): FastifyOptions[Key] =>
    [initialConfig.routerOptions?.[key], initialConfig[key]].find(
      (value) => value !== undefined && value !== standard,
    ) ?? standard;
  return {
    maxParamLength: read("maxParamLength", 100),
    caseSensitive: read("caseSensitive", true),
    ignoreTrailingSlash: read("ignoreTrailingSlash", false),
    ignoreDuplicateSlashes: read("ignoreDuplicateSlashes", false),
  };
}

/** Whether the installed Nest lets an app order its routes by specificity. */
export function hasRouteStrategies(): boolean {
  return "getRouteResolutionStrategy" in ApplicationConfig.prototype;
}

/** What Nest itself knows of an app. Its prefix and versioning are final only once it is initialised. */
export class RunningApp {
  constructor(
    private readonly modules: ModulesContainer,
    private readonly config: ApplicationConfig,
    private readonly host: HttpAdapterHost,
  ) {}

  /** Absent in a context that serves no HTTP. */
  get adapter(): AbstractHttpAdapter | undefined {
    return (this.host.httpAdapter as AbstractHttpAdapter | null | undefined) ?? undefined;
  }

  /** In the order that Nest registers them. */
  mounts(): Mount[] {
    return [...this.modules.values()].flatMap(({ metatype, controllers }) => {
      const modulePath = (Reflect.getMetadata(MODULE_PATH + this.modules.applicationId, metatype) ??
        Reflect.getMetadata(MODULE_PATH, metatype) ??
        "") as string;
      return [...controllers.values()].map((wrapper) => ({
        type: wrapper.metatype as NestController,
        modulePath,
      }));
    });
  }

  rules(): PathRules {
    const { exclude = [] } = this.config.getGlobalPrefixOptions();
    return {
      globalPrefix: this.config.getGlobalPrefix(),
      exclusions: exclude.map(({ pathRegex, requestMethod }) => ({
        path: pathRegex,
        verb: verbOf(requestMethod),
      })),
      versioning: readVersioning(this.config.getVersioning()),
      isNest10: isNest10(),
    };
  }

  /** Takes each path from Nest's own factory, which has the last word. */
  placer(): Placement["place"] {
    const rules = this.rules();
    const factory = new RoutePathFactory(this.config);
    const versioningOptions = this.config.getVersioning();
    return (parts) => {
      const versions = parts.versions ?? rules.versioning?.defaults;
      const paths = factory.create(
        {
          globalPrefix: joinPath(rules.globalPrefix),
          modulePath: parts.modulePath,
          ctrlPath: parts.controllerPath,
          methodPath: parts.actionPath,
          methodVersion: versions?.map((version) => version ?? VERSION_NEUTRAL),
          versioningOptions,
        },
        RequestMethod[parts.verb as keyof typeof RequestMethod],
      );
      return placeRoutes(rules, parts).map((route, index) => ({
        ...route,
        path: paths[index] ?? route.path,
      }));
    };
  }

  /** How its router picks among routes, where that differs from the adapter's default. */
  router(): Partial<RouteTable> {
    const { adapter } = this;
    if (adapter?.getType() === "fastify") return fastifyOptions(adapter);
    const config = this.config as { getRouteResolutionStrategy?: () => string | undefined };
    return config.getRouteResolutionStrategy?.() === "specificity" ? { bySpecificity: true } : {};
  }

  globalPipes(): unknown[] {
    return [...this.config.getGlobalPipes(), ...this.config.getGlobalRequestPipes()];
  }

  /** Whether the query parser reads so many repeats of a key as an array. */
  parsesAsArray(length: number): boolean {
    const { adapter } = this;
    if (adapter?.getType() !== "express") return true;
    const parse = adapter.getInstance<{ get(setting: string): unknown }>().get("query parser fn");
    if (typeof parse !== "function") return true;
    const { a: parsed } = (parse as (query: string) => { a?: unknown })(
      Array(length).fill("a=1").join("&"),
    );
    return Array.isArray(parsed) && parsed.length === length;
  }
}
