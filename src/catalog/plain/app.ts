import { cached, once } from "../../collections/cached.js";
import { baseExpression } from "../../program/classes.js";
import { reachableFiles } from "../../program/imports.js";
import type { Project } from "../../program/project.js";
import { anythingBelow } from "../../routes/anything-below.js";
import { type RouteOptions, planAction, spellAction } from "../../runtime/conventional-route.js";
import type { Plan } from "../../runtime/plan.js";
import type { Spelling } from "../../runtime/spelling.js";
import type { Settings } from "../../settings.js";
import type { Action, ActionRoute, App, Controller, ServedActions, Unreadable } from "../model.js";
import { type Surroundings, surroundingsOf } from "../other-answers/other-answers.js";
import { basePathsUnder } from "./base-path.js";
import {
  type PlainAction,
  type PlainController,
  isPlain,
  readPlainController,
} from "./controllers.js";
import type { HelperSetup } from "./helper-setup.js";
import { routingField } from "./read-routing.js";

export interface PlainApp extends App {
  readonly setup: HelperSetup;
}

export function spellPlainAction(
  options: RouteOptions,
  controller: PlainController,
  action: PlainAction,
): Spelling[] {
  return spellAction(options, {
    label: action.label,
    controller: controller.name,
    action: action.name,
    prefix: controller.prefix,
    path: action.path,
  });
}

/** No spellings where the runtime would refuse the route or the options. */
function trySpelling(
  options: RouteOptions,
  controller: PlainController,
  action: PlainAction,
): Spelling[] {
  try {
    return spellPlainAction(options, controller, action);
  } catch {
    return [];
  }
}

function readServed(
  options: RouteOptions | undefined,
  controller: PlainController,
  basePath: string,
): ServedActions {
  if (!options || controller.hasUnknownRouting) {
    return { routes: [], guesses: anythingBelow(""), unreadable: new Set(controller.actions) };
  }
  const routes = controller.actions.flatMap((action): ActionRoute | [] => {
    const spellings = trySpelling(options, controller, action);
    const [longest] = spellings;
    if (!longest) return [];
    const base = action.path === undefined ? basePath : "";
    return {
      action,
      handler: action.handler,
      spellings,
      path: longest.pattern,
      verb: "ALL",
      base,
      versions: [],
    };
  });
  return {
    routes,
    guesses: controller.isOpen ? anythingBelow(routes.find(({ base }) => base)?.base ?? "") : [],
    unreadable: new Set(),
  };
}

function unreadableIn(setup: HelperSetup, controllers: readonly Controller[]): Unreadable[] {
  const found: Omit<Unreadable, "setting">[] = [];
  if (!setup.routeOptions) found.push({ node: setup.node, what: "the helper's route options" });
  if (setup.list === "partial") found.push({ node: setup.node, what: "the list of controllers" });
  for (const controller of controllers.filter(isPlain)) {
    const { node, chain, className, isOpen, isBroken } = controller;
    if (controller.hasUnknownRouting) {
      const field = chain.map(routingField).find(Boolean);
      found.push({ node: field ?? node, what: `the routing of "${className}"` });
    } else if (isOpen && !isBroken) {
      const base = baseExpression(chain.at(-1) ?? node);
      found.push({ node: base ?? node, what: `the actions that "${className}" inherits` });
    }
  }
  return found.map((entry) => ({ ...entry, setting: undefined }));
}

// Keyed by the controller, so they last across programs for as long as its files do.
const servedByOptions = cached<Controller, Map<string, ServedActions>>(() => new Map());

export function readPlainApp(
  project: Project,
  setup: HelperSetup,
  all: () => readonly Controller[],
  settings: Settings,
): PlainApp {
  const listed = [...new Set(setup.classes)].flatMap(
    (node) => readPlainController(project, node) ?? [],
  );
  return plainApp(
    setup,
    listed,
    setup.list === "whole" ? listed : [...new Set([...listed, ...all()])],
    surroundingsOf(project, setup.node.getSourceFile(), settings),
  );
}

// Apart from the reader, so that an app, which outlives its program, holds no reference to it.
function plainApp(
  setup: HelperSetup,
  listed: readonly Controller[],
  controllers: readonly Controller[],
  around: Surroundings,
): PlainApp {
  const { routeOptions } = setup;
  const optionsKey = JSON.stringify([routeOptions]);

  const basePathOf = routeOptions && basePathsUnder(routeOptions);
  const file = setup.node.getSourceFile();

  function baseOf(controller: PlainController): string | undefined {
    const isConventional =
      !controller.isOpen && controller.actions.every(({ path }) => path === undefined);
    const base = isConventional ? basePathOf?.(controller) : undefined;
    return base?.isShared ? base.path : undefined;
  }

  function served(controller: Controller): ServedActions {
    const known = servedByOptions(controller);
    const own = controller as PlainController;
    const found =
      known.get(optionsKey) ?? readServed(routeOptions, own, basePathOf?.(own).path ?? "");
    known.set(optionsKey, found);
    return found;
  }

  const listedWithPaths = once(() =>
    listed.filter(isPlain).filter(({ actions }) => actions.some(({ path }) => path !== undefined)),
  );

  const planOf = cached((action: Action): Plan | undefined => {
    const { controller } = action;
    if (!routeOptions || !isPlain(controller) || controller.hasUnknownRouting) return undefined;
    const own = action as PlainAction;
    const spellings = trySpelling(routeOptions, controller, own);
    // Two conventional routes differ by name, so only a declared path can take another's URL.
    const others = own.path === undefined ? listedWithPaths() : listed;
    const withOwn = controller.actions.some(({ path }) => path !== undefined) ? [controller] : [];
    const siblings = [...new Set([...withOwn, ...others])].flatMap((owner) =>
      served(owner).routes.flatMap((route) => {
        const isRival =
          (route.action as PlainAction).path !== undefined ||
          (owner !== controller && own.path !== undefined);
        return isRival && route.action !== action ? route.spellings : [];
      }),
    );
    try {
      return spellings.length
        ? planAction(routeOptions, action.parameters, spellings, siblings)
        : undefined;
    } catch {
      return undefined;
    }
  });

  return {
    framework: "plain",
    setup,
    controllers,
    nameable: setup.list === "partial" ? undefined : listed,
    ...around,
    origins: [...around.origins, ...(setup.origin ? [setup.origin] : [])],
    matching: { dialect: "express5", ignoresCase: false },
    groups: controllers.map((controller) => ({
      start: baseOf(controller as PlainController),
      read: () => served(controller),
    })),
    mayNestQuery: setup.mayNestQuery,
    file,
    // Its files load its helper.
    holds: (project, other) => reachableFiles(project, other).has(file.fileName),
    helperModules: () => [
      {
        node: setup.node,
        isStandalone: false,
        isEager: setup.isEager,
        knowsNames: setup.list !== "none",
        hasOwnQuery: setup.mayNestQuery,
        doubt: undefined,
        takesClasses: true,
      },
    ],
    served,
    doubtAbout: () => undefined,
    unreadable: () => unreadableIn(setup, controllers),
    guesses: () => [],
    hidden: () => [],
    // The user registers the routes, in any order.
    takesFirst: () => false,
    planOf,
  };
}
