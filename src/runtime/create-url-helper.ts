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
import { Lookup, actionOf } from "./lookup.js";
import { createMethods, readOrigin } from "./methods.js";
import { type PlainController, orNone, readPlainController } from "./plain-controller.js";
import { controllerName } from "./routing.js";
import { fail } from "./url-error.js";

type Class = ControllerClass<object>;
type Controllers = readonly Class[];

export interface UrlHelperOptions extends RouteOptions, CommonOptions {
  /** The controllers that strings can name, and whose routes compete. A function is read lazily, so controllers can import the helper. */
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

  const listed = (): (Class | undefined)[] => [
    ...new Set(typeof controllers === "function" ? controllers() : controllers),
  ];
  const known = new Map<Class, PlainController>();

  function read(type: Class): PlainController {
    const others = (): PlainController[] =>
      orNone(listed).flatMap((other) =>
        other && other !== type ? orNone(() => [read(other)]) : [],
      );
    const controller = known.get(type) ?? readPlainController(type, options, others);
    known.set(type, controller);
    return controller;
  }

  const lookup = new Lookup({
    read,
    list: () =>
      listed().map((type) =>
        type
          ? { type, name: controllerName(type) }
          : fail(
              "INVALID_OPTION",
              "controllers",
              "holds a class that is not loaded yet. Pass a function that returns the list.",
            ),
      ),
  });
  const context = {
    lookup,
    origin: readOrigin(options.origin),
    stringifyQuery: options.stringifyQuery,
  };
  return {
    ...createMethods(() => context),
    pattern(type, selector) {
      const controller = lookup.controllerOf(type);
      const action =
        typeof selector === "function"
          ? controller.pick(selector as () => unknown).action
          : actionOf(controller, selector);
      return [...new Set(planOf(action).spellings.map(({ pattern }) => pattern))];
    },
  };
}
