import { runInNewContext } from "node:vm";
import fc from "fast-check";
import qs from "qs";
import { expect, it } from "vitest";
import { createUrlHelper } from "../../src/runtime/index.js";
import { percentEncode } from "../../src/runtime/percent-encode.js";
import { urlErrorOf } from "../support/errors.js";
import { GridController, PagesController, UsersController } from "./controllers.js";

const url = createUrlHelper({ controllers: [UsersController] });
const nesting = createUrlHelper({
  stringifyQuery: (query) => qs.stringify(query, { encode: false }),
});
const find = (q: unknown) => url.action(UsersController, (c) => c.find(q));
const show = (id: unknown) => url.action(UsersController, (c) => c.show(id as string));

class Range {
  toQueryParams() {
    return { from: 1, to: [2, 3] };
  }
}
class ObjectId {
  buffer = "ab";
  toString() {
    return this.buffer;
  }
}
const cyclic: Record<string, unknown> = {};
cyclic.self = [cyclic, cyclic];

it.each<[string, () => string]>([
  ["/grid/rows/0?open=false&q=", () => url.action(GridController, (c) => c.rows(0, false, ""))],
  ["/users/find", () => find(null)],
  ["/users/find?q=10", () => find(10n)],
  ["/users/find?q=1e%2B21", () => find(1e21)],
  ["/users/find?q=a&q=b%20c", () => find(["a", null, "b c"])],
  ["/users/find", () => find([])],
  ["/users/find?from=1&to=2&to=3", () => find(new Range())],
  ["/users/find?q=a%0D%0ASet-Cookie%3A%20x", () => find("a\r\nSet-Cookie: x")],
  ["/users/find?q=1970-01-01T00%3A00%3A00.000Z", () => find(runInNewContext("new Date(0)"))],
  [
    "/users/find?__proto__=1&constructor=2&toString=3",
    () => find(JSON.parse('{"__proto__":1,"constructor":2,"toString":3}')),
  ],
  ["/users/show/a%2Fb%3F%23%2520", () => show("a/b?#%20")],
  ["/users/show/...", () => show("...")],
  ["/users/tagged?tags=a&tags=b", () => url.action(UsersController, (c) => c.tagged("a", "b"))],
  [
    "/users/list-all?min=1&page=2",
    () => url.action(UsersController, (c) => c.listAll({ min: 1 }, 2)),
  ],
  [
    "/grid/since?from=2024-03-04T00%3A00%3A00.000Z",
    () => url.action(GridController, (c) => c.since(new Date(Date.UTC(2024, 2, 4)))),
  ],
  ["/grid/list?min=1&max=9", () => url.action(GridController, (c) => c.list({ min: 1, max: 9 }))],
  ["/grid/list#a%20%23", () => url.action(GridController, (c) => c.list({}), { fragment: "a #" })],
  ["/docs/x", () => url.action(PagesController, (c) => c.docs("x"))],
  ["/files/a%20b/c", () => url.action(PagesController, (c) => c.file("a b/c"))],
  ["/files/a%2Fb/c", () => url.action(PagesController, (c) => c.file(["a/b", "c"]))],
  ["/files/docs/2024/", () => url.action(PagesController, (c) => c.file("docs/2024/"))],
  ["/files/docs/", () => url.action(PagesController, "file", { path: ["docs", ""] })],
  ["/files//a//b", () => url.action(PagesController, (c) => c.file("/a//b"))],
  ["/files/ab", () => url.action(PagesController, "file", { path: new ObjectId() })],
  ["/users/show/ab", () => show(new ObjectId())],
  [
    "/users/show/ab?tab=ab",
    () => url.action("show", "Users", { id: new ObjectId(), tab: [new ObjectId()] }),
  ],
  ["/users/find?q=ab", () => find(new ObjectId())],
  [
    "/users/find?q[a]=ab",
    () => nesting.action(UsersController, "find", { q: { a: new ObjectId() } }),
  ],
  ["/users/find?q=https%3A%2F%2Fa.test%2F", () => find(new URL("https://a.test"))],
  ["/users/find?a=1", () => find(runInNewContext("({ a: 1 })"))],
  [
    "/users/list-all?page=3&b=1&a=2",
    () => url.action(UsersController, "listAll", { b: 1, page: 3, a: 2 }),
  ],
  [
    "/grid/rows/1?open=true&q=a&z=0",
    () => url.action(GridController, "rows", { z: 0, q: "a", open: true, id: 1 }),
  ],
  [
    "/users/find?own=1",
    () =>
      url.action(
        UsersController,
        "find",
        Object.assign(Object.create({ inherited: 1 }) as object, { own: 1 }),
      ),
  ],
  ["/get/a.tar.gz", () => url.action(PagesController, (c) => c.download("a.tar", "gz"))],
  ["/%5Cevil.test", () => url.action(PagesController, (c) => c.root("\\evil.test"))],
  [
    "/users/find?q[a][0]=1&q[b]=x%0A%23",
    () => nesting.action(UsersController, "find", { q: { a: [1], b: "x\n#", c: null } }),
  ],
])("builds %s", (expected, build) => {
  expect(build()).toBe(expected);
});

it.each<[string, () => unknown, string, string]>([
  [
    "a missing path value",
    () => url.action(PagesController, (c) => c.posts()),
    "MISSING_VALUE",
    '"PagesController.posts" needs a value for "tag"',
  ],
  [
    "an empty path value",
    () => url.action(PagesController, (c) => c.posts("")),
    "MISSING_VALUE",
    '"PagesController.posts" needs a value for "tag"',
  ],
  [
    "an empty wildcard",
    () => url.action(PagesController, (c) => c.file([])),
    "MISSING_VALUE",
    '"path"',
  ],
  [
    "a leading slash in a wildcard",
    () => url.action(PagesController, (c) => c.root("/evil.test")),
    "MISSING_VALUE",
    '"path"',
  ],
  [
    "a later optional value alone",
    () => url.action(PagesController, (c) => c.docs(undefined, "x")),
    "UNREACHABLE",
    "/docs/:book",
  ],
  [
    "a value that splits differently",
    () => url.action(PagesController, (c) => c.download("a", "tar.gz")),
    "UNREACHABLE",
    '"ext"',
  ],
  [
    "a value that is another action's path",
    () => url.action(PagesController, (c) => c.user("NEW")),
    "UNREACHABLE",
    "PagesController.signUp",
  ],
  ["a dot", () => show("."), "INVALID_VALUE", '"UsersController.show" cannot take "id"'],
  ["two dots", () => show(".."), "INVALID_VALUE", '"id"'],
  [
    "two dots in a wildcard",
    () => url.action(PagesController, (c) => c.file("a/../b")),
    "INVALID_VALUE",
    '"path"',
  ],
  ["an array in a path", () => show([1, 2]), "INVALID_VALUE", '"id"'],
  ["named values in a path", () => show(new Range()), "INVALID_VALUE", '"id"'],
  [
    "an object whose text is two dots",
    () => show({ toString: () => ".." }),
    "INVALID_VALUE",
    '"id"',
  ],
  [
    "an id object as named values",
    () => url.action(UsersController, "show", new ObjectId()),
    "INVALID_VALUE",
    "named values",
  ],
  [
    "a wildcard of only a slash at the root",
    () => url.action(PagesController, (c) => c.root(["", ""])),
    "MISSING_VALUE",
    '"path"',
  ],
  ["NaN", () => show(NaN), "INVALID_VALUE", '"id"'],
  ["Infinity", () => find(Infinity), "INVALID_VALUE", '"q"'],
  ["an invalid date", () => find(new Date(NaN)), "INVALID_VALUE", '"q"'],
  ["a function", () => find(find), "INVALID_VALUE", '"q"'],
  ["a promise", () => find(Promise.resolve(1)), "INVALID_VALUE", '"q"'],
  ["a thenable", () => find({ then: find }), "INVALID_VALUE", '"q"'],
  ["a symbol", () => find(Symbol()), "INVALID_VALUE", '"q"'],
  ["a map", () => find(new Map([["a", 1]])), "INVALID_VALUE", '"q"'],
  ["half a surrogate pair", () => find("\ud800"), "INVALID_VALUE", '"q"'],
  ["a nested object", () => find({ a: { b: 1 } }), "INVALID_VALUE", "stringifyQuery"],
  ["a nested array", () => find([[1]]), "INVALID_VALUE", "stringifyQuery"],
  [
    "a cyclic object",
    () => nesting.action(UsersController, (c) => c.find(cyclic)),
    "INVALID_VALUE",
    "cyclic",
  ],
  [
    "a nested function",
    () => nesting.action(UsersController, (c) => c.find({ a: { find } })),
    "INVALID_VALUE",
    '"a"',
  ],
  [
    "a key given twice",
    () => url.action(UsersController, (c) => c.listAll({ page: 1 }, 2)),
    "INVALID_VALUE",
    "twice",
  ],
  [
    "a path value with no place",
    () => url.action(UsersController, (c) => c.index(), { params: { lang: "en" } }),
    "INVALID_VALUE",
    '"lang"',
  ],
  [
    "values that are no object",
    () => url.action(UsersController, "show", 42 as never),
    "INVALID_VALUE",
    "named values",
  ],
])("refuses %s", (_, build, code, text) => {
  const error = urlErrorOf(build);
  expect(error.code).toBe(code);
  expect(error.message).toContain(text);
});

it("encodes as encodeURIComponent does", () => {
  const units = fc.integer({ min: 0, max: 0x120 }).map((code) => String.fromCharCode(code));
  const property = fc.property(fc.string({ unit: units }), (text) => {
    expect(percentEncode(text)).toBe(encodeURIComponent(text));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it("writes single values the same with and without its shortcut", () => {
  const value = fc.oneof(fc.string({ maxLength: 3 }), fc.integer(), fc.constant(undefined));
  const named = fc.dictionary(fc.constantFrom("id", "open", "q", "page", "x y", "z"), value, {
    noNullPrototype: true,
  });
  const positional = fc.array(fc.option(value), { maxLength: 4 }) as fc.Arbitrary<never>;
  const actions = fc.constantFrom(["rows", "Grid"], ["listAll", "Users"], ["show", "Users"]);
  const helper = createUrlHelper({ controllers: [GridController, UsersController] });
  const property = fc.property(
    actions,
    fc.oneof(named, positional),
    ([action, controller], values) => {
      // An empty `query` option takes the general way.
      const [short, general] = [undefined, { query: {} }].map((options) => {
        try {
          return helper.action(action, controller, values, options);
        } catch (error) {
          return String(error);
        }
      });
      expect(short).toBe(general);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
