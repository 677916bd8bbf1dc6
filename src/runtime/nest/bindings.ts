import {
  PARAMTYPES_METADATA,
  PIPES_METADATA,
  ROUTE_ARGS_METADATA,
} from "@nestjs/common/constants.js";
import type { Binding } from "../plan.js";
import type { NestController } from "./decorators.js";

export interface NestBinding extends Binding {
  /** The class that the compiler wrote down for the parameter's type, if it did. */
  readonly type?: unknown;
  /** The controller's, the handler's and its own, in the order that they run. */
  readonly pipes: readonly unknown[];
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
  const outerPipes = [type, handler].flatMap(
    (target) => (Reflect.getMetadata(PIPES_METADATA, target) ?? []) as unknown[],
  );

  const length = Math.max(
    handler.length,
    types.length,
    ...Object.values(declared).map(({ index }) => index + 1),
  );
  const bindings = Array.from({ length }, (): NestBinding => ({ source: "injected", pipes: [] }));
  // An override's entries come after its parent's, and win.
  for (const [key, { index, data, pipes = [] }] of Object.entries(declared)) {
    const source = SOURCES[key.split(":")[0] ?? ""] ?? "injected";
    const name = source !== "injected" && typeof data === "string" && data ? data : undefined;
    bindings[index] = {
      source,
      name,
      isObject: source !== "injected" && !name,
      type: types[index],
      pipes: [...outerPipes, ...pipes],
    };
  }
  return bindings;
}
