import { type Controller, createController } from "../controller.js";
import type { Framework } from "../lookup.js";
import { sameIgnoringCase, withoutSuffix } from "../names.js";
import type { Plan } from "../plan.js";
import { fail } from "../url-error.js";
import { readBindings } from "./bindings.js";
import {
  type ActionRoute,
  type NestController,
  type Placement,
  hasOwnDecorator,
  isController,
  readRoutes,
  spellServed,
} from "./decorators.js";
import { type ModulePaths, listedPath, requireListedPath } from "./module-paths.js";
import { type PathRules, placeOwnPath, toRoute } from "./paths.js";
import { arrayVetter } from "./query-arrays.js";
import { type RouteTable, type ServedRoute, planRoutes } from "./route-table.js";
import { type RunningApp, hasRouteStrategies } from "./running-app.js";
import type { VersionOption } from "./version-option.js";

/** What a Nest helper knows beside decorators. */
export interface Knowledge extends Placement {
  readonly rules: PathRules;
  readonly app?: RunningApp | undefined;
  /** Places classes that are not in the app. Without it they are refused. */
  readonly modulePaths?: ModulePaths;
}

function tableOf({ dialect, rules, app }: Knowledge, routes: readonly ServedRoute[]): RouteTable {
  return {
    dialect,
    routes,
    bySpecificity: dialect === "fastify",
    mayBeBySpecificity: !app?.adapter && hasRouteStrategies(),
    versionsByHeader: !!rules.versioning && rules.versioning.uriPrefix === undefined,
    ...app?.router(),
  };
}

function readController(
  { app }: Knowledge,
  type: NestController,
  routes: readonly ActionRoute[],
  table: RouteTable,
): Controller {
  const methods = [...new Set(routes.map(({ method }) => method))];
  return createController(
    type.name,
    methods.map((method) => ({
      method,
      name: method,
      createPlan() {
        const bindings = readBindings(type, method);
        const own = routes.filter((route) => route.method === method);
        const label = `${type.name}.${method}`;
        return planRoutes(table, label, bindings, own, arrayVetter(bindings, app));
      },
    })),
  );
}

/** A class that no app lists competes only with itself. */
function readAlone(knowledge: Knowledge, type: NestController): Controller {
  const { name } = type;
  const { modulePaths } = knowledge;
  if (!modulePaths) {
    fail("UNKNOWN_CONTROLLER", name, "is not a controller of any module in this app.");
  }
  if (!isController(type)) {
    fail(
      "UNKNOWN_CONTROLLER",
      name,
      "has no @Controller() decorator, or not yet. While a class is being defined, pass the route in its place.",
    );
  }
  const routes = readRoutes(knowledge, type, requireListedPath(modulePaths, name));
  return {
    ...readController(knowledge, type, routes, tableOf(knowledge, routes)),
    isProvisional: !hasOwnDecorator(type),
  };
}

/** Plans the route form: by the app's own route where it has that one, else by the text alone. */
function planRoute(
  knowledge: Knowledge,
  table: Omit<RouteTable, "routes"> & { readonly routes: readonly ActionRoute[] },
  route: string,
  method: string,
): Plan {
  const ownPath = toRoute(route);
  const served = table.routes.find(
    (other) => other.ownPath === ownPath && sameIgnoringCase(other.method, method),
  );
  let plan: Plan;
  if (served) {
    const vetArray = arrayVetter(readBindings(served.type, served.method), knowledge.app);
    plan = planRoutes(table, route, [], [served], vetArray);
  } else {
    const path = placeOwnPath(knowledge.rules, ownPath);
    const own = [
      { path, spellings: spellServed(knowledge, route, path), verb: "GET", versions: [] },
    ];
    plan = planRoutes({ ...table, routes: own }, route, [], own, arrayVetter([], knowledge.app));
  }

  const uriPrefix = knowledge.rules.versioning?.uriPrefix;
  plan.refine = (options) => {
    const { version } = options as VersionOption;
    if (version === undefined || uriPrefix === undefined) return plan;
    return ownPath.split(/\{?\//)[1] === uriPrefix + version
      ? plan
      : fail("INVALID_OPTION", route, `is not a route of version "${version}".`);
  };
  return plan;
}

function routeController(route: string, plan: (method: string) => Plan): Controller {
  const controller = createController(route, [], (method) => ({
    method,
    name: method,
    createPlan: () => plan(method),
  }));
  return {
    ...controller,
    pick(arrow) {
      const picked = controller.pick(arrow);
      if (!picked.values?.length) return picked;
      fail("INVALID_ARROW", route, "is a route, so it takes named values: (c) => c.show, { id }.");
    },
  };
}

/** Reads the app's routes at once, as later changes to its config no longer move them. */
export function createFramework(knowledge: Knowledge): Framework {
  const { app, modulePaths = {} } = knowledge;
  const mounts = app?.mounts() ?? [];
  const types = new Set(mounts.map(({ type }) => type));
  const routes = mounts.flatMap(({ type, modulePath }) => readRoutes(knowledge, type, modulePath));
  const table = { ...tableOf(knowledge, routes), routes };

  return {
    list: () =>
      app
        ? [...types].map((type) => ({ type, name: withoutSuffix(type.name) }))
        : fail(
            "NOT_READY",
            "url.connect(app)",
            "must be called before a string can name a controller. Or pass the class or the route.",
          ),
    read(type) {
      if (!types.has(type)) return readAlone(knowledge, type);
      // Of a controller's several mounts, the listed one leads, so that connecting moves no URL.
      const listed = knowledge.modulePaths && listedPath(modulePaths, type.name);
      const isListed = ({ modulePath }: ActionRoute): number =>
        Number(listed !== undefined && toRoute(modulePath) === toRoute(listed));
      const own = routes
        .filter((route) => route.type === type)
        .sort((a, b) => isListed(b) - isListed(a));
      return readController(knowledge, type, own, table);
    },
    readRoute: (route) =>
      routeController(route, (method) => planRoute(knowledge, table, route, method)),
  };
}
