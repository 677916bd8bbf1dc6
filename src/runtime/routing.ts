import { classLooksRenamed } from "./build-traces.js";
import type { ActionName, ControllerClass } from "./forms.js";
import { withoutSuffix } from "./names.js";
import { fail } from "./url-error.js";

/** What one action declares in its controller's `routing` field. */
export interface ActionRouting {
  /** Its name in the URL and in strings, instead of the method's. */
  readonly name?: string;
  /** Its own route, in Express 5 syntax, instead of the conventional one. */
  readonly path?: string;
  /** Its parameters' names, in order; `null` for a destructured parameter. */
  readonly params?: readonly (string | null)[];
}

/** What every object has under a key such as `toString`, also one that lists no such action. */
type Inherited<Key> = Key extends keyof typeof Object.prototype
  ? (typeof Object.prototype)[Key]
  : never;

/** The type of a plain controller's optional `static routing` field. */
export interface Routing<Controller = Record<string, () => void>> {
  /** The controller's name, instead of the class's. Subclasses do not inherit it. */
  readonly name?: string;
  /** Put before each of the controller's routes. */
  readonly prefix?: string;
  /** By method name; `false` marks a public method that is no action. */
  readonly actions?: {
    readonly [Method in keyof Controller as Method & ActionName<Controller>]?:
      ActionRouting | false | Inherited<Method>;
  };
}

/** The `routing` field that a class itself declares. */
export function ownRouting(type: object): Routing | undefined {
  return Object.hasOwn(type, "routing") ? (type as { routing?: Routing }).routing : undefined;
}

/**
 * What a class and its bases, nearest first, declare for `method`. `owner` is
 * the position of the class that defines it: names declared further up belong
 * to an overridden signature.
 */
export function actionRouting(
  routings: readonly (Routing | undefined)[],
  method: string,
  owner: number,
): ActionRouting | false {
  return routings.reduceRight<ActionRouting | false>((inherited, routing, position) => {
    const own = Object.hasOwn(routing?.actions ?? {}, method)
      ? routing?.actions?.[method]
      : undefined;
    if (!(own ?? inherited)) return false;
    const merged = { ...inherited, ...own };
    return position > owner ? { ...merged, params: undefined } : merged;
  }, {});
}

/** A controller's name: the one its `routing` declares, else the class's without the suffix. */
export function controllerName(controller: ControllerClass<unknown>): string {
  const { name } = controller;
  return (
    ownRouting(controller)?.name ??
    ((!classLooksRenamed(name) && withoutSuffix(name)) ||
      fail(
        "UNREADABLE_NAME",
        name,
        "is no usable controller name; a build tool may have renamed the class. Declare it: static routing = { name }.",
      ))
  );
}
