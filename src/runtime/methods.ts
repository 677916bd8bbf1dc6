import { type Action, type Controller, type Pick, failAction } from "./controller.js";
import type {
  CommonOptions,
  ControllerClass,
  LinkOptions,
  RedirectOptions,
  UrlMethods,
} from "./forms.js";
import { writeLink } from "./link.js";
import { isSuffixed, named } from "./names.js";
import { didYouMean, nearest } from "./nearest.js";
import type { Plan } from "./plan.js";
import { fail } from "./url-error.js";
import { writeUrl } from "./write-url.js";

type Class = ControllerClass<object>;
type Options = Partial<RedirectOptions & LinkOptions> | undefined;

/** How a framework knows its controllers. */
export interface Framework {
  readonly read: (type: Class) => Controller;
  /** The controllers that strings can name. */
  readonly list: () => readonly { readonly name: string; readonly type: Class }[];
}

export interface Methods extends UrlMethods {
  /** The plan of the action that a controller and an arrow or method name pick. */
  readonly planOf: (controller: unknown, action: unknown) => Plan;
}

function only<Item>(name: string, matches: Item[]): Item | undefined {
  if (matches.length > 1) {
    fail(
      "AMBIGUOUS_NAME",
      name,
      "is ambiguous. Pass the class and an arrow, or declare distinct names.",
    );
  }
  return matches[0];
}

function classNamed(framework: Framework, name: string): Class {
  const known = framework.list();
  const match = only(name, named(name, known));
  if (match) return match.type;
  const names = known.map((controller) => controller.name);
  const meant = names.find((candidate) => isSuffixed(name, candidate));
  if (meant) {
    fail("CONTROLLER_SUFFIX", name, `must be given without the suffix.${didYouMean(meant)}`);
  }
  fail(
    "UNKNOWN_CONTROLLER",
    name,
    `is not among the helper's controllers.${didYouMean(nearest(name, names))}`,
  );
}

function pickAction({ label, actions, pick }: Controller, selector: unknown): Pick {
  if (typeof selector === "function") return pick(selector as () => unknown);
  const action = actions.find(({ method }) => method === selector);
  return action
    ? { action }
    : failAction(
        label,
        String(selector),
        actions.map(({ method }) => method),
      );
}

function actionNamed({ label, actions }: Controller, name: string): Action {
  return (
    only(`${label}.${name}`, named(name, actions)) ??
    failAction(
      label,
      name,
      actions.map((action) => action.name),
    )
  );
}

function planOf(action: Action): Plan {
  return (action.plan ??= action.createPlan());
}

/** The helper's methods, which tell the call forms apart. */
export function createMethods(
  framework: Framework,
  { origin, stringifyQuery }: CommonOptions,
): Methods {
  if (origin !== undefined && !/^https?:\/\/[^\s/?#\\][^\s?#\\]*$/i.test(origin)) {
    fail("INVALID_OPTION", "origin", `must look like https://example.com, not "${origin}".`);
  }
  const base = origin?.replace(/\/+$/, "");
  const controllers = new Map<unknown, Controller>();

  function controllerOf(target: unknown): Controller {
    let controller = controllers.get(target);
    if (controller) return controller;
    if (Object(target) !== target && typeof target !== "string") {
      fail("UNKNOWN_CONTROLLER", String(target), "is no controller. Is there an import cycle?");
    }
    if (typeof target === "object") return controllerOf(target?.constructor);
    controller =
      typeof target === "string"
        ? controllerOf(classNamed(framework, target))
        : framework.read(target as Class);
    // Spellings of a name are unbounded if they come from a request, so the cache is capped.
    if (typeof target !== "string" || controllers.size < 10_000) {
      controllers.set(target, controller);
    }
    return controller;
  }

  const method =
    <Result>(finish: (url: string, options: Options) => Result) =>
    (first: unknown, second: unknown, third?: unknown, fourth?: unknown): Result => {
      const { action, values }: Pick =
        typeof first === "string" && typeof second !== "function"
          ? { action: actionNamed(controllerOf(second), first) }
          : pickAction(controllerOf(first), second);
      const options = (values ? third : fourth) as Options;
      return finish(writeUrl(planOf(action), values ?? third, options, stringifyQuery), options);
    };

  return {
    action: method((url) => url),
    absolute: method(
      (url) =>
        (base ?? fail("INVALID_OPTION", "origin", "must be set to build absolute URLs.")) + url,
    ),
    redirect: method((url, options) => {
      const statusCode = options?.status ?? 302;
      if (!/^3\d\d$/.test(String(statusCode))) {
        fail("INVALID_OPTION", "status", "must be from 300 to 399.");
      }
      return { url, statusCode };
    }),
    link: method(writeLink),
    planOf: (controller, action) => planOf(pickAction(controllerOf(controller), action).action),
  };
}
