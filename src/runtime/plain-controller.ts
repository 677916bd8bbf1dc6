import { looksMinified, looksWrapped, parameterLooksRenamed } from "./build-traces.js";
import { type Action, type Controller, createController } from "./controller.js";
import { type RouteOptions, planAction, spellAction } from "./conventional-route.js";
import type { ControllerClass } from "./forms.js";
import { applyCase } from "./names.js";
import { readParameters } from "./parameter-names.js";
import type { Binding } from "./plan.js";
import { type ActionRouting, actionRouting, controllerName, ownRouting } from "./routing.js";
import type { Spelling } from "./spelling.js";
import { fail } from "./url-error.js";

type Class = ControllerClass<object>;

function readBindings(
  owner: Class,
  method: string,
  source: string,
  declared: ActionRouting["params"],
): Binding[] {
  const read = looksWrapped(source) ? [] : readParameters(source, method);
  if (declared) {
    return declared.map((name, index) => ({
      name: name ?? undefined,
      isObject: !name,
      isRest: read[index]?.isRest,
    }));
  }
  // A minifier would have left no long name.
  const isMinified =
    read.every(({ name = "" }) => name.length < 3) &&
    looksMinified(Function.prototype.toString.call(owner));
  return read.map(({ name, isRest }) =>
    name && !isMinified && !parameterLooksRenamed(name) ? { name, isRest } : {},
  );
}

/** Reads a plain class's actions from its prototypes and `routing` fields. */
export function readPlainController(type: Class, options: RouteOptions): Controller {
  const chain: Class[] = [];
  for (
    let link = type as Partial<Class>;
    link.prototype;
    link = Object.getPrototypeOf(link) as Class
  ) {
    chain.push(link as Class);
  }
  const routings = chain.map(ownRouting);
  const prefix = routings.find((routing) => routing?.prefix !== undefined)?.prefix;
  const controller = controllerName(type);
  const controllerLabel = type.name.endsWith("Controller") ? type.name : controller;

  const inUrl = (name: string): string =>
    applyCase(name, options.nameCase ?? "kebab").toLowerCase();
  const seen = new Set(["constructor"]);
  const actions: Action[] = [];
  const ownRoutes = new Map<string, () => Spelling[]>();
  chain.forEach((owner, position) => {
    for (const [method, { value }] of Object.entries<{ value?: unknown }>(
      Object.getOwnPropertyDescriptors(owner.prototype),
    )) {
      const declared =
        !seen.has(method) &&
        typeof value === "function" &&
        actionRouting(routings, method, position);
      seen.add(method);
      if (!declared) continue;
      const { name = method, path, params } = declared;
      const label = `${controllerLabel}.${method}`;
      const spell = (): Spelling[] =>
        spellAction(options, { label, controller, action: name, prefix, path });
      if (path) ownRoutes.set(method, spell);
      actions.push({
        method,
        name,
        createPlan() {
          const twin = path
            ? undefined
            : actions.find(
                (other) =>
                  other.method !== method &&
                  !ownRoutes.has(other.method) &&
                  inUrl(other.name) === inUrl(name),
              );
          if (twin) {
            fail(
              "AMBIGUOUS_NAME",
              label,
              `has the same URL as "${twin.method}". Declare distinct names.`,
            );
          }
          const siblings = [...ownRoutes].flatMap(([other, spellOther]) =>
            other === method ? [] : spellOther(),
          );
          return planAction(
            options,
            readBindings(owner, method, String(value), params),
            spell(),
            siblings,
          );
        },
      });
    }
  });
  return createController(controllerLabel, actions);
}
