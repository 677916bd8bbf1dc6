import { planOf } from "./controller.js";
import type { RouteOptions } from "./conventional-route.js";
import type {
  ActionName,
  ActionReference,
  Arrow,
  CommonOptions,
  ControllerClass,
  NotInferred,
  UrlMethods,
} from "./forms.js";
import { Lookup, pickAction } from "./lookup.js";
import { createMethods, readOrigin } from "./methods.js";
import { readPlainController } from "./plain-controller.js";
import { controllerName } from "./routing.js";
import { fail } from "./url-error.js";

type Controllers = readonly ControllerClass<object>[];

export interface UrlHelperOptions extends RouteOptions, CommonOptions {
  /** The controllers that strings can name. A function is read lazily, so controllers can import the helper. */
  readonly controllers?: Controllers | (() => Controllers) | undefined;
}

/** Builds URLs for the actions of plain controller classes. */
export interface UrlHelper extends UrlMethods {
  /** What Express 5's `app.get` takes to serve every spelling of the action's URL. */
  readonly pattern: <Controller>(
    controller: ControllerClass<Controller>,
    action: Arrow<Controller, ActionReference> | NotInferred<ActionName<Controller>>,
  ) => string[];
}

export function createUrlHelper(options: UrlHelperOptions = {}): UrlHelper {
  const { controllers = [], nameCase = "kebab" } = options;
  if (!/^(kebab|lower|preserve)$/.test(nameCase)) {
    fail("INVALID_OPTION", "nameCase", 'must be "kebab", "lower" or "preserve".');
  }

  const lookup = new Lookup({
    read: (type) => readPlainController(type, options),
    list: () =>
      [
        ...new Set<Controllers[number] | undefined>(
          typeof controllers === "function" ? controllers() : controllers,
        ),
      ].map((type) =>
        type
          ? { type, name: controllerName(type) }
          : fail(
              "INVALID_OPTION",
              "controllers",
              "holds a class that is not loaded yet. Pass a function that returns the list.",
            ),
      ),
  });
  const site = {
    lookup,
    origin: readOrigin(options.origin),
    stringifyQuery: options.stringifyQuery,
  };
  return {
    ...createMethods(() => site),
    pattern(controller, selector) {
      const { action } = pickAction(lookup.controllerOf(controller), selector);
      return [...new Set(planOf(action).spellings.map(({ pattern }) => pattern))];
    },
  };
}
