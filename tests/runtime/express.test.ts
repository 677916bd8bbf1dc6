import { once } from "node:events";
import type { AddressInfo } from "node:net";
import express from "express";
import { afterAll, expect, it } from "vitest";
import { createUrlHelper } from "../../src/runtime/index.js";
import { GridController, HomeController, PagesController, UsersController } from "./controllers.js";

const url = createUrlHelper();
const app = express();
for (const [handler, pattern] of Object.entries({
  home: url.pattern(HomeController, (c) => c.index),
  users: url.pattern(UsersController, (c) => c.index),
  show: url.pattern(UsersController, (c) => c.show),
  find: url.pattern(UsersController, "find"),
  rows: url.pattern(GridController, (c) => c.rows),
  file: url.pattern(PagesController, (c) => c.file),
})) {
  app.get(pattern, (request, response) =>
    response.json({ handler, ...request.params, ...request.query }),
  );
}
const server = app.listen(0, "127.0.0.1");
await once(server, "listening");
afterAll(() => server.close());

async function follow(path: string): Promise<unknown> {
  return (
    await fetch(`http://127.0.0.1:${String((server.address() as AddressInfo).port)}${path}`)
  ).json();
}

it.each([
  "a b",
  "a/b",
  "a?b",
  "a#b",
  "100%",
  "%20",
  "a+b",
  "a&b=c",
  "日本語 🎉",
  "a\\b",
  "it's",
  "0",
])("carries %j to its handler", async (text) => {
  expect(await follow(url.action(UsersController, (c) => c.show(text, text)))).toEqual({
    handler: "show",
    id: text,
    tab: text,
  });
  expect(await follow(url.action(UsersController, (c) => c.find([text, "x"])))).toEqual({
    handler: "find",
    q: [text, "x"],
  });
  expect(await follow(url.action(PagesController, (c) => c.file([text, "x"])))).toEqual({
    handler: "file",
    path: [text, "x"],
  });
});

it("carries 0, false and the empty string", async () => {
  expect(await follow(url.action(GridController, (c) => c.rows(0, false, "")))).toEqual({
    handler: "rows",
    id: "0",
    open: "false",
    q: "",
  });
});

it.each([
  ["/", "home"],
  ["/home", "home"],
  ["/home/index", "home"],
  ["/users", "users"],
  ["/users/index", "users"],
  ["/users/show", "show"],
])("serves the spelling %s", async (path, handler) => {
  expect(await follow(path)).toEqual({ handler });
});
