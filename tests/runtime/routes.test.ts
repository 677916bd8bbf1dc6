import { describe, expect, it } from "vitest";
import {
  type Routing,
  type UrlHelperOptions,
  controllerName,
  createUrlHelper,
} from "../../src/runtime/index.js";
import { urlErrorOf } from "../support/errors.js";
import { HomeController, UsersController, neverRuns } from "./controllers.js";

class HTTPLogsController {
  getXMLFeed() {
    neverRuns();
  }
}
class CaféController {
  menü() {
    neverRuns();
  }
}
const controllers = [HomeController, UsersController, HTTPLogsController, CaféController];

it.each<[UrlHelperOptions, string, string, object, string]>([
  [{}, "Home", "index", {}, "/"],
  [{}, "Home", "index", { id: 1 }, "/home/index/1"],
  [{}, "Home", "about", {}, "/home/about"],
  [{}, "Users", "index", { page: 2 }, "/users?page=2"],
  [
    {},
    "Users",
    "show",
    { id: "Aa", controller: "x", action: "y" },
    "/users/show/Aa?controller=x&action=y",
  ],
  [{}, "HTTPLogs", "getXMLFeed", {}, "/http-logs/get-xml-feed"],
  [{}, "Café", "menü", {}, "/caf%C3%A9/men%C3%BC"],
  [{ nameCase: "lower" }, "Users", "listAll", {}, "/users/listall"],
  [{ nameCase: "preserve" }, "Users", "listAll", {}, "/Users/listAll"],
  [{ nameCase: "preserve" }, "Home", "index", {}, "/"],
  [{ basePath: "/app/" }, "Home", "index", {}, "/app"],
  [{ basePath: "//app" }, "Users", "show", { id: 1 }, "/app/users/show/1"],
  [{ defaults: {} }, "Home", "index", {}, "/home/index"],
  [{ defaults: { action: "listAll" } }, "Users", "listAll", {}, "/users"],
  [{ route: "{/:controller{/:action{/:id}}}" }, "Users", "show", { id: 1 }, "/users/show/1"],
  [{ route: "{/:controller{/:action{/:id}}}" }, "Home", "index", {}, "/"],
  [{ route: "/api/:controller{/:id}" }, "Users", "index", { id: 3 }, "/api/users/3"],
  [
    { route: "/:lang/:controller/:action", defaults: { lang: "en" } },
    "Home",
    "about",
    {},
    "/en/home/about",
  ],
  [
    { route: "/:controller/:action/:page", defaults: { page: 1, action: "index" } },
    "Users",
    "index",
    { page: 1 },
    "/users",
  ],
  [
    { route: "/:controller/:action/:page", defaults: { page: 1, action: "index" } },
    "Users",
    "index",
    { page: 2 },
    "/users/index/2",
  ],
  [
    { route: "/:controller/:action/:__proto__" },
    "Home",
    "about",
    { ["__proto__"]: "x" },
    "/home/about/x",
  ],
])("with %j, %s.%s %j is %s", (options, controller, action, values, expected) => {
  expect(createUrlHelper({ controllers, ...options }).action(action, controller, values)).toBe(
    expected,
  );
});

it.each([
  ["/api/:controller{/:id}", "is not served by"],
  ["/:controller/:action/:id?", "Unexpected ?"],
  [`/:controller/:action${"{/x}".repeat(9)}`, "Too many path combinations"],
  [
    `/:controller/:action${Array.from({ length: 31 }, (_, index) => `/:p${String(index)}`).join("")}`,
    "too many path parameters",
  ],
])("refuses the route %s for an action that it cannot serve", (route, text) => {
  const error = urlErrorOf(() =>
    createUrlHelper({ route }).action(UsersController, (c) => c.show(1)),
  );
  expect(error.code).toBe("INVALID_ROUTE");
  expect(error.message).toContain(text);
});

it("never starts a URL with two slashes", () => {
  const url = createUrlHelper({ route: "/{:lang}/:controller/:action" });
  expect(urlErrorOf(() => url.action(HomeController, (c) => c.about())).code).toBe("MISSING_VALUE");
});

it("takes path values that the action does not from the options", () => {
  const url = createUrlHelper({ route: "/:lang/:controller/:action" });
  expect(url.action(HomeController, (c) => c.about(), { params: { lang: "de" } })).toBe(
    "/de/home/about",
  );
  expect(urlErrorOf(() => url.action(HomeController, (c) => c.about())).code).toBe("MISSING_VALUE");
});

describe("routing", () => {
  class StaffController {
    static routing: Routing<StaffController> = {
      name: "People",
      prefix: "/admin",
      actions: {
        show: { path: "/u/:id", params: ["id", "tab"] },
        listAll: { name: "all" },
        audit: false,
      },
    };
    show(first: number, second?: string) {
      neverRuns(first, second);
    }
    listAll() {
      neverRuns();
    }
    audit() {
      neverRuns();
    }
  }
  class BossesController extends StaffController {
    override show(id: number, view?: string) {
      neverRuns(id, view);
    }
  }
  const url = createUrlHelper({ controllers: [StaffController, BossesController] });

  it("gives names, a prefix, paths and parameter names", () => {
    expect(url.action(StaffController, (c) => c.show(1, "a"))).toBe("/admin/u/1?tab=a");
    expect(url.action(StaffController, "listAll")).toBe("/admin/people/all");
    expect(url.action("All", "People")).toBe("/admin/people/all");
    expect(urlErrorOf(() => url.action(StaffController, (c) => c.audit())).code).toBe(
      "UNKNOWN_ACTION",
    );
  });

  it("is inherited, except the name and an overridden method's parameter names", () => {
    expect(url.action(BossesController, (c) => c.listAll())).toBe("/admin/bosses/all");
    expect(url.action(BossesController, (c) => c.show(1, "a"))).toBe("/admin/u/1?view=a");
    expect(urlErrorOf(() => url.action("audit", "Bosses")).code).toBe("UNKNOWN_ACTION");
  });
});

it("gives controllers that share a base their own paths", () => {
  abstract class Pets {
    one(id: number) {
      neverRuns(id);
    }
  }
  class DogsController extends Pets {}
  class CatsController extends Pets {}
  const url = createUrlHelper();
  expect([DogsController, CatsController].map((type) => url.action(type, (c) => c.one(1)))).toEqual(
    ["/dogs/one/1", "/cats/one/1"],
  );
});

it("gives two classes of one name their own URLs", () => {
  const types = ["/shop", "/admin"].map((prefix) => {
    class BillController {
      static routing = { prefix };
      pay() {
        neverRuns();
      }
    }
    return BillController;
  });
  const url = createUrlHelper();
  expect(types.map((type) => url.action(type, (c) => c.pay()))).toEqual([
    "/shop/bill/pay",
    "/admin/bill/pay",
  ]);
});

it("refuses to name the parameters of a wrapped method, but takes named values", () => {
  class LoggedController extends UsersController {}
  Object.assign(LoggedController.prototype, { show: (...values: unknown[]) => neverRuns(values) });
  const url = createUrlHelper();
  expect(urlErrorOf(() => url.action(LoggedController, (c) => c.show(1))).code).toBe(
    "UNREADABLE_NAME",
  );
  expect(url.action(LoggedController, (c) => c.show, { id: 1 })).toBe("/logged/show/1");
});

it("refuses two actions whose names are spelt alike in a URL", () => {
  class TwinsController {
    getAll() {
      neverRuns();
    }
    get_all() {
      neverRuns();
    }
  }
  expect(urlErrorOf(() => createUrlHelper().action(TwinsController, (c) => c.getAll())).code).toBe(
    "AMBIGUOUS_NAME",
  );
});

it("cuts the suffix at the end only", () => {
  const named = (name: string) => controllerName({ name, prototype: {} });
  expect(["UsersController", "ControllerPanelController", "ControllerPanel"].map(named)).toEqual([
    "Users",
    "ControllerPanel",
    "ControllerPanel",
  ]);
  for (const name of ["Controller", "_HomeController", "HomeController2", "e", ""]) {
    expect(urlErrorOf(() => named(name)).code).toBe("UNREADABLE_NAME");
  }
});

describe("routes of other listed controllers", () => {
  class WikiController {
    static routing = { actions: { page: { path: "/:slug" }, topic: { path: "/t/:lang/:slug" } } };
    page(slug: string) {
      return slug;
    }
    topic(lang: string, slug: string) {
      return [lang, slug];
    }
  }
  class AuthController {
    static routing = {
      actions: {
        login: { path: "/login" },
        help: { path: "/t/:lang/help" },
        rest: { path: "/*rest" },
      },
    };
    login() {
      return "login";
    }
    help() {
      return "help";
    }
    rest() {
      return "rest";
    }
  }
  class BrokenController {
    static routing = { actions: { get: { path: "/(" } } };
    get() {
      return "get";
    }
  }
  const url = createUrlHelper({
    controllers: () => [WikiController, AuthController, UsersController, BrokenController],
  });

  it.each([
    ["AuthController.login", () => url.action(WikiController, (c) => c.page("login"))],
    ["AuthController.help", () => url.action(WikiController, (c) => c.topic("en", "help"))],
    ["UsersController.index", () => url.action(WikiController, (c) => c.page("users"))],
  ])("refuses a value that %s would take", (rival, build) => {
    const { code, message } = urlErrorOf(build);
    expect(code).toBe("UNREACHABLE");
    expect(message).toContain(rival);
  });

  it("builds any other, also beside a wider route or a broken one", () => {
    expect(url.action(WikiController, (c) => c.page("about"))).toBe("/about");
    expect(url.action(AuthController, (c) => c.help, { lang: "en" })).toBe("/t/en/help");
  });
});
