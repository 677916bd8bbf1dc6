import {
  PARAMTYPES_METADATA,
  PIPES_METADATA,
  ROUTE_ARGS_METADATA,
} from "@nestjs/common/constants.js";
import type { Binding } from "../plan.js";
import type { NestController } from "./served-routes.js";

export interface NestBinding extends Binding {
  /** Whether a lone query value can stand for a one-item array: a pipe may convert it, or the type allows it. */
  readonly takesLoneValue: boolean;
}

interface RouteArgument {
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
}

// By Nest's RouteParamtypes, which leads each key of the metadata.
const SOURCES: Readonly<Record<string, Binding["source"]>> = { 4: "query", 5: "path" };

/** Where each parameter of a handler takes its value from, by its decorator. */
export function readBindings(type: NestController, method: string): NestBinding[] {
  const handler = Reflect.get(type.prototype, method) as { length: number };
  const declared = (Reflect.getMetadata(ROUTE_ARGS_METADATA, type, method) ?? {}) as Record<
    string,
    RouteArgument
  >;
  const types = (Reflect.getMetadata(PARAMTYPES_METADATA, type.prototype, method) ??
    []) as unknown[];
  const hasPipes =
    Reflect.hasMetadata(PIPES_METADATA, handler) || Reflect.hasMetadata(PIPES_METADATA, type);

  const length = Math.max(
    handler.length,
    types.length,
    ...Object.values(declared).map(({ index }) => index + 1),
  );
  const bindings = Array.from({ length }, (): NestBinding => ({
    source: "injected",
    takesLoneValue: false,
  }));
  // An override's entries come after its parent's, and win.
  for (const [key, { index, data, pipes = [] }] of Object.entries(declared)) {
    const source = SOURCES[key.split(":")[0] ?? ""] ?? "injected";
    const name = source !== "injected" && typeof data === "string" && data ? data : undefined;
    const takesLoneValue =
      hasPipes || pipes.length > 0 || (!!name && (types[index] ?? Array) !== Array);
    bindings[index] = { source, name, isObject: source !== "injected" && !name, takesLoneValue };
  }
  return bindings;
}
