import { describeFixes } from "./site.js";

const URL_IMPORT = 'import { url } from "../url.js";\n';

describeFixes(
  "declared names",
  {
    "src/url.ts":
      'import { createUrlHelper } from "safe-url-runtime";\nexport const url = createUrlHelper();',
  },
  {
    inheritedFromAbstract: {
      code: `${URL_IMPORT}abstract class Pets {\n  one(id: number) { return id; }\n}\nclass DogsController extends Pets {}\nexport default () => url.action(DogsController, (c) => c.one(1));`,
      has: ['name: "Dogs"', 'one: { params: ["id"] }'],
    },
    baseAndSubclass: {
      code: `${URL_IMPORT}class UsersController {\n  show(id: number) { return id; }\n}\nclass AdminsController extends UsersController {\n  ban(why: string) { return why; }\n}\nexport default () => [url.action(UsersController, (c) => c.show(1)), url.action(AdminsController, (c) => c.ban("a"))];`,
      has: ['name: "Users"', 'name: "Admins"'],
    },
    baseWithRouting: {
      code: `${URL_IMPORT}abstract class Base {\n  static routing = { prefix: "/a", actions: { show: { name: "view", params: ["id"] } } };\n  show(id: number) { return id; }\n}\nclass PostsController extends Base {\n  override show(id: number, tab?: string) { return tab ? id : 0; }\n}\nexport default () => url.action(PostsController, (c) => c.show(1, "x"));`,
      has: ["...Base.routing,", 'show: { ...Base.routing.actions.show, params: ["id", "tab"] }'],
    },
    restAndDestructured: {
      code: `${URL_IMPORT}class TagsController {\n\tlist({ min }: { min: number }, ...tags: string[]) { return [min, tags]; }\n}\nexport default () => url.action(TagsController, (c) => c.list({ min: 1 }, "a", "b"));`,
      has: ['\n\t\t\tlist: { params: [null, "tags"] },'],
    },
    keysWouldMove: {
      code: `${URL_IMPORT}class FindController {\n  find({ q }: { q: string }, sort: string) { return [q, sort]; }\n}\nexport default () => url.action(FindController, (c) => c.find, { q: "a", sort: "x" });`,
      left: ["valid-routing", "valid-routing"],
    },
    refusedBefore: {
      code: `${URL_IMPORT}class MailController {\n  static routing = {};\n  send(address2: string) { return address2; }\n}\nexport default () => url.action(MailController, (c) => c.send("a"));`,
      has: ['params: ["address2"]'],
      intended: "/mail/send?address2=a",
    },
  },
  { config: [{ rules: { "safe-url/valid-routing": ["error", { requireNames: true }] } }] },
);
