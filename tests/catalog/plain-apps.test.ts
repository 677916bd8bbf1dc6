import { expect, it } from "vitest";
import { catalogsAt } from "../support/catalogs.js";
import { TestProject } from "../support/project.js";

const CONTROLLERS = `
  export class HomeController { index() {} about() {} }
  export class UserGroupsController { static routing = { prefix: "admin" }; show(id: number) {} }
  export class PagesController { static routing = { actions: { page: { path: "/:slug" } } }; page(slug: string) {} }
  export class AuthController { static routing = { actions: { login: { path: "/login" } } }; login() {} }`;

const helper = (options: string) => `
  import { createUrlHelper } from "safe-url-runtime";
  import { AuthController, HomeController, PagesController, UserGroupsController } from "./controllers.js";
  export const url = createUrlHelper({ controllers: [HomeController, UserGroupsController, PagesController, AuthController], ${options} });`;

/** Options, the base of `UserGroupsController`, and whether all its spellings start with that. */
const BASES = [
  ["", "/admin/user-groups", true],
  ['basePath: "/shop/", nameCase: "preserve"', "/shop/admin/UserGroups", true],
  ['route: "/v1/:controller/:action"', "/admin/v1/user-groups", true],
  ['route: "{/:lang}/:controller/:action"', "/admin/:lang/user-groups", false],
  ['route: "/:action/:controller"', "", false],
  ['defaults: { controller: "user-groups", action: "show" }', "/admin/user-groups", false],
  ["basePath: process.env.BASE", undefined, false],
] as const;

const project = new TestProject({
  "src/controllers.ts": CONTROLLERS,
  ...Object.fromEntries(
    BASES.map(([options], index) => [`src/${String(index)}.ts`, helper(options)]),
  ),
});
const [catalog] = catalogsAt(project.path("tsconfig.json"), {});
const appAt = (index: number) =>
  catalog?.apps.find(({ file }) => file?.fileName.endsWith(`/${String(index)}.ts`));

it.each(BASES.map(([options, base, isShared], index) => ({ options, base, isShared, index })))(
  "finds a controller's base path under { $options }",
  ({ base, isShared, index }) => {
    const app = appAt(index);
    const [, groups] = app?.controllers ?? [];
    if (!app || !groups) throw new Error("The helper was not read.");
    expect(app.served(groups).routes[0]?.base).toBe(base);
    expect(app.groups[1]?.start).toBe(isShared ? base : undefined);
  },
);

it("says which helper's options cannot be read", () => {
  expect(catalog?.unreadable.map(({ node, what }) => [node.getSourceFile(), what])).toEqual([
    [appAt(BASES.length - 1)?.file, "the helper's route options"],
  ]);
});

it("plans an action with another controller's narrower route as its rival", () => {
  const app = appAt(0);
  const page = app?.controllers[2]?.actions[0];
  const rivals = page && app.planOf(page)?.layouts.flatMap(({ spelling }) => spelling.rivals);
  expect(rivals?.map(({ pattern }) => pattern)).toEqual(
    expect.arrayContaining(["/login", "/home"]),
  );
});
