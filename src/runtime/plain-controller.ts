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

export interface PlainController extends Controller {
  /** The spellings of the actions that declare a path, or of all. */
  readonly spellings: (ofAll: boolean) => readonly Spelling[];
}

/** Another controller's fault is reported when its own URL is built, and stops no other. */
export function orNone<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}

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
export function readPlainController(
  type: Class,
  options: RouteOptions,
  others: () => readonly PlainController[],
): PlainController {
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
  const spellers: (() => Spelling[])[] = [];
  chain.forEach((owner, position) => {
    for (const [method, { value }] of Object.entries<{ value?: unknown }>(
      Object.getOwnPropertyDescriptors(owner.prototype),
    )) {
      const routing =
        !seen.has(method) &&
        typeof value === "function" &&
        actionRouting(routings, method, position);
      seen.add(method);
      if (!routing) continue;
      const { name = method, path, params } = routing;
      const label = `${controllerLabel}.${method}`;
      const spell = (): Spelling[] =>
        spellAction(options, { label, controller, action: name, prefix, path });
      spellers.push(spell);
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
          // Two conventional routes differ by name, so only a declared path can take one's URL.
          const siblings = [
            ...[...ownRoutes].flatMap(([other, spellOther]) =>
              other === method ? [] : spellOther(),
            ),
            ...others().flatMap((other) => other.spellings(path !== undefined)),
          ];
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
  let declared: Spelling[] | undefined;
  let all: Spelling[] | undefined;
  return {
    ...createController(controllerLabel, actions),
    spellings: (ofAll) =>
      ofAll
        ? (all ??= spellers.flatMap(orNone))
        : (declared ??= [...ownRoutes.values()].flatMap(orNone)),
  };
}
