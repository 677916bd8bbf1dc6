import { cached } from "../../program/cached.js";
import { baseExpression } from "../../program/classes.js";
import type { Project } from "../../program/project.js";
import { type RouteOptions, planAction, spellAction } from "../../runtime/conventional-route.js";
import { applyCase, sameIgnoringCase } from "../../runtime/names.js";
import type { Plan } from "../../runtime/plan.js";
import type { Spelling } from "../../runtime/spelling.js";
import type { Action, App, Controller, Route, Served, Unreadable } from "../model.js";
import { anythingBelow } from "../anything-below.js";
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

/** The start of a pattern, up to the segment that is the controller's name. */
function baseOf(options: RouteOptions, controller: PlainController, { pattern }: Spelling): string {
  const segments = pattern.split("/");
  return segments
    .slice(0, segments.lastIndexOf(applyCase(controller.name, options.nameCase ?? "kebab")) + 1)
    .join("/");
}

function readServed(options: RouteOptions | undefined, controller: PlainController): Served {
  if (!options || controller.hasUnknownRouting) {
    return { routes: [], guesses: anythingBelow(""), unreadable: new Set(controller.actions) };
  }
  const routes = controller.actions.flatMap((action): Route | [] => {
    const spellings = trySpelling(options, controller, action);
    const [longest] = spellings;
    if (!longest) return [];
    const base = action.path === undefined ? baseOf(options, controller, longest) : "";
    return { action, spellings, path: longest.pattern, verb: "ALL", base, versions: [] };
  });
  return {
    routes,
    guesses: controller.isOpen ? anythingBelow(routes.find(({ base }) => base)?.base ?? "") : [],
    unreadable: new Set(),
  };
}

/** The path that a controller's actions share, if they all take the conventional route. */
function sharedBase(
  options: RouteOptions | undefined,
  controller: PlainController,
): string | undefined {
  const { actions, isOpen, name } = controller;

  // The default controller is also served without its name.
  const mayBeDefault = [name, applyCase(name, "kebab")].some((spelt) =>
    sameIgnoringCase(spelt, String(options?.defaults?.controller ?? "home")),
  );
  if (!options || isOpen || mayBeDefault || actions.some(({ path }) => path !== undefined)) {
    return undefined;
  }
  const isFirstSegment = (options.route ?? "/:controller/").startsWith("/:controller/");
  const base = [options.basePath, controller.prefix, applyCase(name, options.nameCase ?? "kebab")]
    .join("/")
    .replace(/\/+/g, "/");
  return isFirstSegment && /^[\w/-]+$/.test(base) ? base.replace(/^\/?/, "/") : undefined;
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
const servedByOptions = cached<Controller, Map<string, Served>>(() => new Map());

export function readPlainApp(
  project: Project,
  setup: HelperSetup,
  all: () => readonly Controller[],
): PlainApp {
  const listed = [...new Set(setup.classes)].flatMap(
    (node) => readPlainController(project, node) ?? [],
  );
  return plainApp(
    setup,
    listed,
    setup.list === "whole" ? listed : [...new Set([...listed, ...all()])],
  );
}

// Apart from the reader, so that an app, which outlives its program, holds no reference to it.
function plainApp(
  setup: HelperSetup,
  listed: readonly Controller[],
  controllers: readonly Controller[],
): PlainApp {
  const { routeOptions } = setup;
  const optionsKey = JSON.stringify([routeOptions]);

  function served(controller: Controller): Served {
    const known = servedByOptions(controller);
    const found = known.get(optionsKey) ?? readServed(routeOptions, controller as PlainController);
    known.set(optionsKey, found);
    return found;
  }

  const planOf = cached((action: Action): Plan | undefined => {
    const { controller } = action;
    if (!routeOptions || !isPlain(controller) || controller.hasUnknownRouting) return undefined;
    const spell = (other: PlainAction): Spelling[] => trySpelling(routeOptions, controller, other);
    const spellings = spell(action as PlainAction);
    const siblings = controller.actions.flatMap((other) =>
      other !== action && other.path ? spell(other) : [],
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
    origin: setup.origin,
    mayNestQuery: setup.mayNestQuery,
    file: setup.node.getSourceFile(),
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
    baseOf: (controller) => sharedBase(routeOptions, controller as PlainController),
    planOf,
  };
}
