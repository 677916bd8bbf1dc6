import { RequestMethod } from "@nestjs/common";
import {
  HOST_METADATA,
  METHOD_METADATA,
  PATH_METADATA,
  VERSION_METADATA,
} from "@nestjs/common/constants.js";
import { MetadataScanner } from "@nestjs/core";
import type { ControllerClass } from "../forms.js";
import { type Dialect, nameWildcards, spellRoute } from "./dialect.js";
import type { HostFilter } from "./hosts.js";
import { type PlacedRoute, type RouteParts, type Versions, toRoute } from "./paths.js";
import type { ServedRoute } from "./route-table.js";

export type NestController = ControllerClass<object>;

/** Where routes end up. */
export interface Placement {
  readonly dialect: Dialect;
  readonly basePath: string;
  readonly place: (parts: RouteParts) => PlacedRoute[];
}

export interface ActionRoute extends ServedRoute, PlacedRoute {
  readonly type: NestController;
  readonly method: string;
  readonly modulePath: string;
}

function metadata(key: string, target: object): unknown {
  return Reflect.getMetadata(key, target);
}

function pathsOf(target: object): string[] {
  return [(metadata(PATH_METADATA, target) ?? []) as string | string[]].flat();
}

/** Nest's value for one or several versions. The only symbol among them is `VERSION_NEUTRAL`. */
export function toVersions(value: unknown): Versions | undefined {
  if (!value) return undefined;
  return [value as string | symbol]
    .flat()
    .map((version) => (typeof version === "symbol" ? null : version));
}

export function isController(type: NestController): boolean {
  return Reflect.hasMetadata(PATH_METADATA, type);
}

/** A class without its own `@Controller()` may be waiting for it, while its members are decorated. */
export function hasOwnDecorator(type: NestController): boolean {
  return Reflect.hasOwnMetadata(PATH_METADATA, type);
}

/** The spellings of a registered route, as clients see it. */
export function spellServed(
  { dialect, basePath }: Placement,
  label: string,
  path: string,
): ServedRoute["spellings"] {
  // Nest names a wildcard after its offset, which the base would shift.
  const route = dialect === "express5" ? nameWildcards(path) : path;
  return spellRoute(label, basePath ? toRoute(basePath, route) : route, dialect);
}

/** One path of one handler. */
export interface Handler {
  readonly method: string;
  readonly parts: RouteParts;
}

/** The handlers of a controller in one module, in the order that Nest registers them. */
export function readHandlers(type: NestController, modulePath: string): Handler[] {
  const methods = new MetadataScanner().getAllMethodNames(type.prototype);
  return pathsOf(type).flatMap((controllerPath) =>
    methods.flatMap((method) => {
      const handler = Reflect.get(type.prototype, method) as object;
      const verb = RequestMethod[metadata(METHOD_METADATA, handler) as RequestMethod];
      const versions =
        toVersions(metadata(VERSION_METADATA, handler)) ??
        toVersions(metadata(VERSION_METADATA, type));
      return pathsOf(handler).map((actionPath) => ({
        method,
        parts: { modulePath, controllerPath, actionPath, verb, versions },
      }));
    }),
  );
}

export function readRoutes(
  placement: Placement,
  type: NestController,
  modulePath: string,
): ActionRoute[] {
  const host = metadata(HOST_METADATA, type) as HostFilter | undefined;
  return readHandlers(type, modulePath).flatMap(({ method, parts }) =>
    placement.place(parts).map(({ path, ownPath, versions }) => {
      const spellings = spellServed(placement, `${type.name}.${method}`, path);
      return {
        path,
        ownPath,
        versions,
        spellings,
        verb: parts.verb,
        host,
        type,
        method,
        modulePath,
      };
    }),
  );
}
