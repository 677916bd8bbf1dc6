import { RequestMethod, VersioningType } from "@nestjs/common";
import {
  HOST_METADATA,
  METHOD_METADATA,
  MODULE_PATH,
  PATH_METADATA,
  VERSION_METADATA,
} from "@nestjs/common/constants.js";
import { addLeadingSlash } from "@nestjs/common/utils/shared.utils.js";
import {
  type AbstractHttpAdapter,
  type ApplicationConfig,
  MetadataScanner,
  type ModulesContainer,
} from "@nestjs/core";
import { RoutePathFactory } from "@nestjs/core/router/route-path-factory.js";
import type { ControllerClass } from "../forms.js";
import { type Dialect, spellRoute } from "./dialect.js";
import type { RouteTable, ServedRoute } from "./route-table.js";

export type NestController = ControllerClass<object>;
type RouteMetadata = Parameters<RoutePathFactory["create"]>[0];
type Version = RouteMetadata["methodVersion"];

export interface ServedApp {
  readonly table: RouteTable;
  /** Each controller's routes, by method name. */
  readonly controllers: ReadonlyMap<NestController, ReadonlyMap<string, readonly ServedRoute[]>>;
}

interface FastifyConfig {
  readonly maxParamLength?: number;
  readonly routerOptions?: FastifyConfig;
}

function metadata(key: string, target: object): unknown {
  return Reflect.getMetadata(key, target);
}

function pathsOf(target: object): string[] {
  return [(metadata(PATH_METADATA, target) ?? []) as string | string[]].flat().map(addLeadingSlash);
}

function dialectOf(adapter: AbstractHttpAdapter): Dialect {
  if (adapter.getType() === "fastify") return "fastify";
  // The method came with Nest 11, as did Express 5.
  return "normalizePath" in adapter ? "express5" : "express4";
}

function maxParamLength(adapter: AbstractHttpAdapter): number {
  const config = adapter.getInstance<{ initialConfig: FastifyConfig }>().initialConfig;
  // Fastify 5 reports its default of 100 in whichever of the two places was not set.
  return (
    [config.routerOptions?.maxParamLength, config.maxParamLength].find(
      (length) => length !== undefined && length !== 100,
    ) ?? 100
  );
}

/** The routes of one handler, from Nest's own factory. */
function handlerRoutes(
  factory: RoutePathFactory,
  base: RouteMetadata,
  handler: object,
): Omit<ServedRoute, "spellings">[] {
  const verb = metadata(METHOD_METADATA, handler) as RequestMethod;
  const methodVersion = metadata(VERSION_METADATA, handler) as Version;
  const declared = base.versioningOptions ? [methodVersion ?? base.controllerVersion].flat() : [];
  const isUri = base.versioningOptions?.type === VersioningType.URI;
  return pathsOf(handler).flatMap((methodPath) =>
    // The factory gives one path for each URI version, in their order.
    factory.create({ ...base, methodPath, methodVersion }, verb).map((path, index) => ({
      path,
      verb: RequestMethod[verb],
      versions: (isUri ? [declared[index]] : declared).filter(
        (version) => typeof version === "string",
      ),
    })),
  );
}

/** Reads the routes of an initialised app, in the order that Nest registered them. */
export function readServedApp(
  modules: ModulesContainer,
  config: ApplicationConfig,
  adapter: AbstractHttpAdapter,
): ServedApp {
  const factory = new RoutePathFactory(config);
  const scanner = new MetadataScanner();
  const dialect = dialectOf(adapter);
  const versioningOptions = config.getVersioning();
  const globalPrefix = addLeadingSlash(config.getGlobalPrefix());
  const routes: ServedRoute[] = [];
  const controllers = new Map<NestController, Map<string, ServedRoute[]>>();

  for (const module of modules.values()) {
    const modulePath = (metadata(MODULE_PATH + modules.applicationId, module.metatype) ??
      metadata(MODULE_PATH, module.metatype)) as string | undefined;
    for (const wrapper of module.controllers.values()) {
      const type = wrapper.metatype as NestController;
      const actions = controllers.get(type) ?? new Map<string, ServedRoute[]>();
      controllers.set(type, actions);
      const host = (metadata(HOST_METADATA, type) as string | RegExp | undefined)?.toString();
      const controllerVersion: Version = (metadata(VERSION_METADATA, type) ??
        versioningOptions?.defaultVersion) as Version;

      for (const ctrlPath of pathsOf(type)) {
        for (const method of scanner.getAllMethodNames(type.prototype)) {
          const base: RouteMetadata = {
            ctrlPath,
            modulePath,
            globalPrefix,
            controllerVersion,
            versioningOptions,
          };
          for (const route of handlerRoutes(
            factory,
            base,
            Reflect.get(type.prototype, method) as object,
          )) {
            const served = {
              ...route,
              host,
              spellings: spellRoute(`${type.name}.${method}`, route.path, dialect),
            };
            routes.push(served);
            actions.set(method, [...(actions.get(method) ?? []), served]);
          }
        }
      }
    }
  }

  const strategy = (
    config as { getRouteResolutionStrategy?: () => string | undefined }
  ).getRouteResolutionStrategy?.();
  const table: RouteTable = {
    dialect,
    routes,
    bySpecificity: dialect === "fastify" || strategy === "specificity",
    versionsByHeader: !!versioningOptions && versioningOptions.type !== VersioningType.URI,
    maxParamLength: dialect === "fastify" ? maxParamLength(adapter) : undefined,
  };
  return { table, controllers };
}
