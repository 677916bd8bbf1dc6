import { describe, expect, it } from "vitest";
import { createUrlHelper } from "../../src/runtime/index.js";
import { urlErrorOf } from "../support/errors.js";
import { HomeController, UsersController, neverRuns } from "./controllers.js";

const url = createUrlHelper({
  controllers: () => [HomeController, UsersController],
  origin: "https://example.com/",
});
const instance = Object.create(UsersController.prototype) as UsersController;

describe("every form gives the same URL", () => {
  const options = { query: { utm: "a" }, fragment: "top" };
  it.each<[string, (extra?: typeof options) => string]>([
    ["call", (extra) => url.action(UsersController, (c) => c.show(42, "posts"), extra)],
    [
      "named values",
      (extra) => url.action(UsersController, (c) => c.show, { tab: "posts", id: 42 }, extra),
    ],
    ["positional", (extra) => url.action(UsersController, (c) => c.show, [42, "posts"], extra)],
    ["typed name", (extra) => url.action(UsersController, "show", { id: 42, tab: "posts" }, extra)],
    ["instance", (extra) => url.action(instance, (c) => c.show(42, "posts"), extra)],
    [
      "type-only",
      (extra) => url.action<UsersController>("Users", (c) => c.show(42, "posts"), extra),
    ],
    [
      "type-only, named",
      (extra) =>
        url.action<UsersController>("Users", (c) => c.show, { id: 42, tab: "posts" }, extra),
    ],
    ["strings", (extra) => url.action("Show", "users", { id: 42, tab: "posts" }, extra)],
  ])("%s", (_, build) => {
    expect(build()).toBe("/users/show/42?tab=posts");
    expect(build(options)).toBe("/users/show/42?tab=posts&utm=a#top");
  });
});

it("skips an argument with _", () => {
  expect(url.action(UsersController, (c, _) => c.edit(_, 42))).toBe("/users/edit/42");
});

it("sends a string call's unknown keys to the query, after the action's own", () => {
  expect(url.action("show", "Users", { utm: 1, tab: "a", id: 2 })).toBe(
    "/users/show/2?tab=a&utm=1",
  );
});

it("builds a URL within another's arguments", () => {
  expect(
    url.action(UsersController, (c) => c.find(url.action(UsersController, (d) => d.show(1)))),
  ).toBe("/users/find?q=%2Fusers%2Fshow%2F1");
});

it("passes on an exception from the arrow, and works afterwards", () => {
  const error = new Error("mine");
  const fail = () => {
    throw error;
  };
  expect(() => url.action(UsersController, (c) => c.show(fail()))).toThrow(error);
  expect(url.action(UsersController, (c) => c.show(1))).toBe("/users/show/1");
});

it("gives absolute URLs and redirects, encoded once", () => {
  const path = "/users/find?q=5%25%20a%2Bb";
  expect(url.action(UsersController, (c) => c.find("5% a+b"))).toBe(path);
  expect(url.absolute(UsersController, (c) => c.find("5% a+b"))).toBe(`https://example.com${path}`);
  expect(url.redirect(UsersController, (c) => c.find("5% a+b"))).toEqual({
    url: path,
    statusCode: 302,
  });
  expect(url.redirect("index", "Home", {}, { status: 301 })).toEqual({ url: "/", statusCode: 301 });
});

describe("link", () => {
  it("escapes the URL, the text and attribute values", () => {
    const attributes = {
      title: `"><script>'`,
      download: true,
      hidden: false,
      rel: undefined,
      tabindex: 0,
    };
    expect(
      url.link(UsersController, (c) => c.show("it's", "a"), {
        text: "<b>&",
        attributes,
        query: { b: 1 },
      }),
    ).toBe(
      '<a href="/users/show/it&#39;s?tab=a&amp;b=1" title="&quot;&gt;&lt;script&gt;&#39;" download tabindex="0">&lt;b&gt;&amp;</a>',
    );
  });

  it.each(["a b", 'a"', "a>", "a=b", "", "a/", "a\n", "onclick", "ONLOAD", "href", "HREF"])(
    "refuses the attribute %j",
    (name) => {
      expect(
        urlErrorOf(() =>
          url.link(HomeController, (c) => c.about(), { text: "x", attributes: { [name]: "x" } }),
        ).code,
      ).toBe("INVALID_OPTION");
    },
  );
});

describe("refusals", () => {
  const loose = url.action as (...values: unknown[]) => string;
  type Loose = Record<
    "show" | "index" | "shwo" | "total" | "valueOf",
    (...values: unknown[]) => unknown
  >;
  const other = {
    UsersController: class UsersController {
      index = neverRuns;
    },
  };
  const twins = createUrlHelper({ controllers: [UsersController, other.UsersController] });

  it.each<[string, () => unknown, string, string]>([
    [
      "a suffix",
      () => loose("show", "UsersController"),
      "CONTROLLER_SUFFIX",
      'Did you mean "Users"?',
    ],
    [
      "a doubled suffix",
      () => loose("show", "UsersControllerController"),
      "CONTROLLER_SUFFIX",
      'Did you mean "Users"?',
    ],
    [
      "a misspelt suffix",
      () => loose("show", "usersControler"),
      "CONTROLLER_SUFFIX",
      'Did you mean "Users"?',
    ],
    [
      "an unknown controller",
      () => loose("show", "User"),
      "UNKNOWN_CONTROLLER",
      'Did you mean "Users"?',
    ],
    [
      "a controller that is not loaded",
      () => loose(undefined, (c: Loose) => c.show(1)),
      "UNKNOWN_CONTROLLER",
      "import cycle",
    ],
    ["an ambiguous controller", () => twins.action("show", "Users"), "AMBIGUOUS_NAME", '"Users"'],
    ["an unknown action", () => loose("shwo", "Users"), "UNKNOWN_ACTION", 'Did you mean "show"?'],
    [
      "an unknown action in the arrow",
      () => loose(UsersController, (c: Loose) => c.shwo(1)),
      "UNKNOWN_ACTION",
      'Did you mean "show"?',
    ],
    ["a getter", () => loose(UsersController, (c: Loose) => c.total), "UNKNOWN_ACTION", '"total"'],
    [
      "a method of Object",
      () => loose(UsersController, (c: Loose) => c.valueOf()),
      "UNKNOWN_ACTION",
      '"valueOf"',
    ],
    ["the constructor", () => loose("constructor", "Users"), "UNKNOWN_ACTION", '"constructor"'],
    [
      "__proto__ as a controller",
      () => loose("show", "__proto__"),
      "UNKNOWN_CONTROLLER",
      '"__proto__"',
    ],
    [
      "two calls",
      () => loose(UsersController, (c: Loose) => [c.index(), c.show(1)][1]),
      "INVALID_ARROW",
      "UsersController",
    ],
    [
      "an arrow that returns nothing",
      () => loose(UsersController, (c: Loose) => void c.index()),
      "INVALID_ARROW",
      "UsersController",
    ],
    [
      "an async arrow",
      () => loose(UsersController, (c: Loose) => Promise.resolve(c.index())),
      "INVALID_ARROW",
      "UsersController",
    ],
    [
      "another function",
      () => loose(UsersController, () => neverRuns),
      "INVALID_ARROW",
      "UsersController",
    ],
    ["no origin", () => twins.absolute(UsersController, "index"), "INVALID_OPTION", "origin"],
    [
      "an origin without a scheme",
      () => createUrlHelper({ origin: "example.com" }),
      "INVALID_OPTION",
      "origin",
    ],
    [
      "an origin with a line break",
      () => createUrlHelper({ origin: "https://a.com\n" }),
      "INVALID_OPTION",
      "origin",
    ],
    [
      "a status that is no redirect",
      () => url.redirect(HomeController, (c) => c.about(), { status: 200 }),
      "INVALID_OPTION",
      "status",
    ],
    [
      "an unknown nameCase",
      () => createUrlHelper({ nameCase: "snake" as "kebab" }),
      "INVALID_OPTION",
      "nameCase",
    ],
  ])("%s", (_, build, code, text) => {
    const error = urlErrorOf(build);
    expect(error.code).toBe(code);
    expect(error.message).toContain(text);
  });
});
