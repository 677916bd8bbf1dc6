// The route form: holds the route that a call gives against those of its action.
import type { Action, App, Controller, ActionRoute } from "../catalog/model.js";
import { cached } from "../collections/cached.js";
import { append } from "../collections/multimap.js";
import { editDistance } from "../runtime/nearest.js";
import type { Spelling } from "../runtime/spelling.js";
import { lookUpAction } from "./action-lookup.js";
import type { Fault } from "./faults.js";
import { type GivenName, isRouteText } from "./names.js";
import { type Scope, appOf } from "./scope.js";
import type { Found, Target } from "./targets.js";

/** A route of an app, below its global prefix. */
interface OwnRoute {
  readonly app: App;
  readonly route: ActionRoute;
}

/** The routes below a prefix can be read even where the prefix cannot. */
function below(app: App): App {
  return app.withoutPrefix ?? app;
}

const derivedIn = cached((app: App) => {
  const index = new Map<unknown, Controller[]>();
  for (const controller of app.controllers) {
    for (const node of controller.chain) append(index, node, controller);
  }
  return index;
});

/** An action's routes, with those that subclasses give it. None if one cannot be read. */
function routesOf({ apps }: Scope, { controller, method }: Action): OwnRoute[] {
  const served = apps.flatMap((app) =>
    (derivedIn(app).get(controller.node) ?? []).map((own) => ({ app, ...below(app).served(own) })),
  );
  const isOwn = (action: Action): boolean => action.method === method;
  return served.some(({ unreadable }) => [...unreadable].some(isOwn))
    ? []
    : served.flatMap(({ app, routes }) =>
        routes.filter(({ action }) => isOwn(action)).map((route) => ({ app, route })),
      );
}

function allRoutes({ apps }: Scope): ActionRoute[] {
  return apps.flatMap((app) =>
    app.controllers.flatMap((controller) => below(app).served(controller).routes),
  );
}

/** A route is named as it is declared, or with each of its optional parts either in or out. */
function namesOf({ path, spellings }: ActionRoute): string[] {
  return [path, ...spellings.map(({ pattern }) => pattern)];
}

/** The same route with the global prefix, if that can be read. */
function withPrefix({ app, route }: OwnRoute): ActionRoute | undefined {
  return app
    .served(route.action.controller)
    .routes.find(({ action, ownPath }) => action === route.action && ownPath === route.path);
}

/** The spellings that a name stands for, with the global prefix, which may have parameters too. */
function spellingsOf(own: OwnRoute, name: string): readonly Spelling[] {
  return (withPrefix(own)?.spellings ?? []).filter(
    ({ pattern }) => name === own.route.path || pattern.endsWith(name),
  );
}

/** A route without what a lenient server ignores. */
function folded(path: string): string {
  return path.toLowerCase().replace(/\/+$/, "");
}

function shapeOf(path: string): string {
  return folded(path).replace(/(?<=[:*])[\w$]+/g, "");
}

/** Whether the URLs of a route that is not the action's may reach a page all the same. */
function mayArrive(scope: Scope, own: ActionRoute, given: string): boolean {
  return allRoutes(scope).some((route) =>
    namesOf(route).some((name) =>
      route.action === own.action
        ? folded(name) === folded(given)
        : shapeOf(name) === shapeOf(given) &&
          (route.verb === own.verb || [route.verb, own.verb].includes("ALL")),
    ),
  );
}

/** Whether the helper's options bear out what is read of the route's version and module path. */
function isConfirmed({ catalog, helper }: Scope, own: OwnRoute): boolean {
  if (!helper?.creation) return true;
  const whole = withPrefix(own);
  return catalog
    .helpersOf(whole ? own.app : below(own.app))
    .some(({ node, routeFormOf }) => node === helper.creation && routeFormOf?.(whole ?? own.route));
}

/** Whether two routes differ only in a leading part, such as a version that cannot be seen. */
function differsInLead(a: string, b: string): boolean {
  return a.endsWith(b) || b.endsWith(a) || a === "/" || b === "/";
}

function moveDoubt(scope: Scope, own: OwnRoute, given: string): string | undefined {
  if (!isConfirmed(scope, own)) return "the helper's options do not bear out this route";
  return mayArrive(scope, own.route, given) ? "the URL leads to a page as it is" : undefined;
}

function nearestOf(routes: readonly OwnRoute[], given: string): OwnRoute | undefined {
  const distance = ({ route }: OwnRoute): number => editDistance(given, route.path);
  return [...routes].sort((a, b) => distance(a) - distance(b))[0];
}

/** A call's targets on the route that it gives. Faults go to `faults`. */
export function onRoute<Token>(
  scope: Scope,
  name: GivenName<Token> | undefined,
  targets: readonly Target<Token>[],
  faults: Fault<Token>[],
): Target<Token>[] {
  const byTarget = targets.map(({ action }) => routesOf(scope, action));
  const routes = byTarget.flat();
  const isJudged = !!name && !scope.isInTest && byTarget.every(({ length }) => length);
  const isSingle = name?.texts.length === 1 && targets.length === 1;
  let spellings: readonly Spelling[] = [];

  for (const given of name?.texts.filter(isRouteText) ?? []) {
    const match = routes.find(({ route }) => namesOf(route).includes(given));
    if (match && isSingle) spellings = spellingsOf(match, given);
    const mayBeMeant = (own: OwnRoute): boolean =>
      differsInLead(own.route.path, given) && !isConfirmed(scope, own);
    const guess = match || routes.some(mayBeMeant) ? undefined : nearestOf(routes, given);
    if (!guess || !isJudged) continue;

    const { action, path } = guess.route;
    const isOnly = isSingle && routes.every(({ route }) => route.path === path);
    if (isOnly) spellings = spellingsOf(guess, path);
    const doubt =
      isOnly && name.canDrop ? moveDoubt(scope, guess, given) : "another route may be meant";
    faults.push({ kind: "wrongRoute", node: name.node, given, action, guess: path, doubt });
  }
  return targets.map((target) => ({ ...target, spellings }));
}

function readsAllRoutes({ apps, isInTest }: Scope): boolean {
  return (
    !isInTest &&
    apps.length > 0 &&
    apps.every((app) =>
      app.controllers.every((controller) => {
        const { unreadable, guesses } = below(app).served(controller);
        return !controller.isOpen && !unreadable.size && !guesses.length;
      }),
    )
  );
}

/** Looks up a route and a method's name, where no type says whose they are. */
export function lookUpByRoute<Token>(
  scope: Scope,
  name: GivenName<Token>,
  methodName: GivenName<Token> | undefined,
  faults: Fault<Token>[],
): Found<Token> {
  const [given, ...others] = name.texts;
  const [method, ...otherMethods] = methodName?.texts ?? [];
  const nothing = { controllers: [], targets: [] };
  if (!methodName || !given || !method || others.length || otherMethods.length) return nothing;
  const { node } = methodName;
  const routes = allRoutes(scope);
  const there = routes.filter((route) => namesOf(route).includes(given));
  let action = there.find((route) => route.action.method === method)?.action;
  if (!action && readsAllRoutes(scope)) {
    const namesakes = new Set(
      routes.map((route) => route.action).filter((own) => own.method === method),
    );
    const controller = there[0]?.action.controller;
    if (controller) {
      action = lookUpAction(scope, controller, { node, text: method, isByName: false }, faults);
    } else if (namesakes.size === 1) [action] = namesakes;
    else faults.push({ kind: "unknownRoute", node: name.node, given, method });
  }
  if (!action) return nothing;
  // The action is itself a guess, so no route is certain.
  const target = { action, node, app: appOf(scope, action.controller) };
  return {
    controllers: [action.controller],
    targets: onRoute(scope, { ...name, canDrop: false }, [target], faults),
  };
}
