import { type Action, type Controller, type Pick, failAction } from "./controller.js";
import type { ControllerClass } from "./forms.js";
import { isSuffixed, named } from "./names.js";
import { didYouMean, nearest } from "./nearest.js";
import { fail } from "./url-error.js";

type Class = ControllerClass<object>;

/** How a framework knows its controllers. */
export interface Framework {
  readonly read: (type: Class) => Controller;
  /** The controllers that strings can name. */
  readonly list: () => readonly { readonly name: string; readonly type: Class }[];
  /** What stands for a controller in the route form, if the framework has that. */
  readonly readRoute?: (route: string) => Controller;
}

/** Names and routes are unbounded if they come from a request, so what is kept of them is capped. */
const MAX_KEPT = 10_000;

function isRoute(text: string): boolean {
  return text.startsWith("/") || text.startsWith("{/");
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

export function actionOf({ label, actions }: Controller, name: unknown): Action {
  return (
    actions.find(({ method }) => method === name) ??
    failAction(
      label,
      String(name),
      actions.map(({ method }) => method),
    )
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

/** Finds the action that a call's first two arguments mean, and remembers it. */
export class Lookup {
  readonly #framework: Framework;
  readonly #controllers = new Map<unknown, Controller>();
  /** By the second string, then the first. */
  readonly #byStrings = new Map<unknown, Map<string, Pick>>();
  #keptStrings = 0;

  constructor(framework: Framework) {
    this.#framework = framework;
  }

  pick(first: unknown, second: unknown): Pick {
    if (typeof second === "function") return this.controllerOf(first).pick(second as () => unknown);
    if (typeof first !== "string") return { action: actionOf(this.controllerOf(first), second) };
    return this.#byStrings.get(second)?.get(first) ?? this.#pickByStrings(first, second);
  }

  #pickByStrings(first: string, second: unknown): Pick {
    const { readRoute } = this.#framework;
    const picked =
      readRoute && isRoute(first)
        ? readRoute(first).pick((recorder) => Reflect.get(recorder, String(second)))
        : { action: actionNamed(this.controllerOf(second), first) };
    if (typeof second === "string" && this.#keptStrings++ < MAX_KEPT) {
      const picks = this.#byStrings.get(second) ?? new Map<string, Pick>();
      this.#byStrings.set(second, picks.set(first, picked));
    }
    return picked;
  }

  controllerOf(target: unknown): Controller {
    return this.#controllers.get(target) ?? this.#read(target);
  }

  #read(target: unknown): Controller {
    const framework = this.#framework;
    if (typeof target === "string") {
      const controller =
        framework.readRoute && isRoute(target)
          ? framework.readRoute(target)
          : this.controllerOf(classNamed(framework, target));
      if (this.#controllers.size < MAX_KEPT) this.#controllers.set(target, controller);
      return controller;
    }
    if (Object(target) !== target) {
      fail("UNKNOWN_CONTROLLER", String(target), "is no controller. Is there an import cycle?");
    }
    if (typeof target === "object") return this.controllerOf(target?.constructor);
    const controller = framework.read(target as Class);
    if (!controller.isProvisional) this.#controllers.set(target, controller);
    return controller;
  }
}
