// Which of two routes takes a request that both match. Every answer of yes is certain.
import ts from "typescript";
import { isAbsent, itemsOf, stringOf } from "../../program/static-value.js";
import { type Shadow, shadowsAmong } from "../../routes/shadowing.js";
import type { SpeltRoute } from "../../routes/table.js";
import { coversHosts } from "../../runtime/nest/hosts.js";
import { specificity } from "../../runtime/nest/route-table.js";
import { decoratorsOf, lastName } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/walk.js";
import type { ActionRoute, App, Controller } from "../model.js";
import { type NestAction, type NestController, isNeutral } from "./controllers/controllers.js";
import { type Mounts, isRegisteredBefore, mountDoubt } from "./modules/mounts.js";
import { type Serving, declaredVersion } from "./routes.js";

export interface Router extends Serving {
  readonly mounts: Mounts;
  /** Whether all the code that could turn versioning on is read. */
  readonly isSetupSeen: boolean;
  readonly routesOf: (controller: NestController) => readonly ActionRoute[];
}

function controllerOf({ action }: ActionRoute): NestController {
  return action.controller as NestController;
}

/** Whether a handler may leave a request to the next route. */
function mayPassOn({ action: { node } }: ActionRoute): boolean {
  return (
    node.parameters.flatMap(decoratorsOf).some((decorator) => /Next/.test(decorator.getText())) ||
    descendants(node, ts.isCallExpression).some(
      ({ expression, arguments: given }) =>
        lastName(expression) === "next" && (ts.isIdentifier(expression) || !given.length),
    )
  );
}

/** Whether `rival` serves every version that `own` does, where a header tells them apart. */
function coversVersions(
  { config, adapter, isSetupSeen }: Router,
  rival: ActionRoute,
  own: ActionRoute,
): boolean {
  if (config.versioning === "uri" || (config.versioning === "off" && isSetupSeen)) return true;
  const [theirs, ours] = [rival, own].map((route) =>
    declaredVersion(config, controllerOf(route), (route.action as NestAction).version),
  );
  if (!theirs || !ours) return false;
  if (theirs === ours && theirs.kind !== "unknown") return true;
  // Fastify prefers a route with a version to one without, and versions in paths part any two.
  if (adapter.dialect === "fastify" || config.versioning !== "header") {
    return stringOf(theirs) !== undefined && stringOf(theirs) === stringOf(ours);
  }
  if (isAbsent(theirs) || isNeutral(theirs)) return true;
  const served = itemsOf(theirs).map(stringOf);
  return (
    !isAbsent(ours) &&
    itemsOf(ours).every((item) => stringOf(item) !== undefined && served.includes(stringOf(item)))
  );
}

function coversHost({ adapter }: Router, rival: NestController, own: NestController): boolean {
  // Fastify picks a route before the host is looked at, and tries no other.
  if (rival === own || rival.host === undefined || adapter.dialect === "fastify") return true;
  return !!rival.hosts && coversHosts(rival.hosts, own.hosts);
}

function isEarlier({ mounts, routesOf }: Router, rival: ActionRoute, own: ActionRoute): boolean {
  const [theirs, ours] = [controllerOf(rival), controllerOf(own)];
  if (theirs !== ours) return isRegisteredBefore(mounts, theirs, ours);
  return routesOf(ours).indexOf(rival) < routesOf(ours).indexOf(own);
}

/** Whether the more specific route wins, or the earlier of two that are alike. */
function winsBySpecificity(
  router: Router,
  rival: SpeltRoute<ActionRoute>,
  own: SpeltRoute<ActionRoute>,
): boolean {
  const [theirs, ours] = [specificity(rival.spelling), specificity(own.spelling)];
  // Nest's own sorting ranks whole routes, so optional parts and wildcards count otherwise there.
  const isRankedAlike =
    router.adapter.dialect === "fastify" ||
    rival.route.path === own.route.path ||
    !/[{*]/.test(rival.route.path + own.route.path);
  if (!isRankedAlike) return false;
  if (theirs === ours) return isEarlier(router, rival.route, own.route);
  const controller = controllerOf(rival.route);
  return (
    theirs < ours &&
    (controller === controllerOf(own.route) || !mountDoubt(router.mounts, controller))
  );
}

export function takesFirst(
  router: Router,
  rival: SpeltRoute<ActionRoute>,
  own: SpeltRoute<ActionRoute>,
): boolean {
  const { picks } = router.adapter;
  // Paths that the environment picks among are not all there at once.
  const mayBeAbsent = controllerOf(rival.route).isPathChosen && rival.route.base !== own.route.base;
  return (
    !mayBeAbsent &&
    coversHost(router, controllerOf(rival.route), controllerOf(own.route)) &&
    (picks === "mostSpecific" || isEarlier(router, rival.route, own.route)) &&
    (picks === "first" || winsBySpecificity(router, rival, own)) &&
    coversVersions(router, rival.route, own.route) &&
    !mayPassOn(rival.route)
  );
}

/** The routes of a controller that others always take. */
export function findShadows(app: App, controller: Controller): Shadow<ActionRoute>[] {
  const { guesses, unreadable } = app.served(controller);
  const shadowsIn = (table: App): Shadow<ActionRoute>[] =>
    shadowsAmong(table, table.served(controller).routes);
  // Routes under one prefix compete alike, whatever that turns out to be.
  const underPrefix =
    unreadable.size && app.withoutPrefix
      ? shadowsIn(app.withoutPrefix).filter(({ route, rival }) =>
          [route, rival].every(({ action }) =>
            app.served(action.controller).unreadable.has(action),
          ),
        )
      : [];
  const found = [...shadowsIn(app), ...underPrefix];
  // An action with a guess may be served at another path too.
  return found.filter(({ route }) => !guesses.some(({ label }) => label === route.action.label));
}
