import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { ESLint } from "eslint";
import { describe, expect, it } from "vitest";
import { checkRequests } from "../../src/requests/check.js";
import { findServers } from "../../src/catalog/servers/discovery.js";
import { ROOT } from "../support/paths.js";
import { TestProject } from "../support/project.js";
import { compare, lint, server } from "./shop.js";

const project = new TestProject({
  "package.json": '{ "workspaces": ["apps/*", "libs/*"] }',
  ...server("apps/shop"),
  ...server("apps/bare", ""),
  ...server("apps/secret", 'app.setGlobalPrefix("api");', "BillingModule"),
  ...server("apps/configured", "app.setGlobalPrefix(process.env.PREFIX);"),
  ...server("apps/shop/test/fixtures/app"),
  "apps/shop/src/upstream.ts": `import { Injectable } from "@nestjs/common";
    @Injectable() export class Upstream { load() { return fetch("/api/orders/1/upstream"); } }`,
  "libs/client/package.json": '{ "name": "@shop/client", "main": "dist/index.js" }',
  "libs/client/src/index.ts":
    'import axios from "axios"; export default axios.create({ baseURL: "/api" });',
  "apps/web/package.json": '{ "name": "web" }',
  "apps/web/a.js": `import shop from "@shop/client";
    shop.get("/orders"); shop.get("/orders/recent"); shop.get("/users/me");
    shop.get("/billing/plans"); //! unserved
    fetch(\`\${process.env.SEARCH}/orders\`);
    fetch("https://example.com/orders");`,
  "apps/site/package.json": "{}",
  "apps/site/a.js": `import axios from "axios";
    const shop = axios.create({ baseURL: "/api" });
    shop.get("/orders"); shop.get("/orders/recent"); shop.get("/users/me");
    shop.get("/billing/plans"); //! unserved`,
});

describe("a front end", () => {
  it.each([
    ["a client from a package of the workspace", ["apps/shop"], "apps/web/"],
    ["a server behind a proxy that drops the base", ["apps/bare"], "apps/site/"],
    ["a server whose prefix cannot be read", ["apps/configured"], "apps/site/"],
    ["several servers", ["apps/bare", "apps/shop"], "apps/site/"],
  ])("is checked with %s", async (_, servers, folder) => {
    const { actual, expected } = compare(
      project,
      await lint(project, { servers }, [folder]),
      folder,
    );
    expect(actual).toEqual(expected);
  });

  it.each([
    ["a module of the server is missing", { servers: ["apps/secret"] }],
    ["no server is listed", {}],
  ])("is left alone where %s", async (_, settings) => {
    expect((await lint(project, settings, ["apps/web"])).get("apps/web/a.js")).toEqual([]);
  });

  it("gets a clear error for a server that is not there", async () => {
    await expect(lint(project, { servers: ["apps/shpo"] }, ["apps/web"])).rejects.toThrow(
      /settings\["safe-url"\]\.servers\[0\] is "apps\/shpo", but .* does not exist/,
    );
  });
});

it("does not hold a server's own calls against its routes", async () => {
  const found = await lint(project, { servers: ["apps/shop"] }, ["apps/shop/src"]);
  expect(found.get("apps/shop/src/upstream.ts")).toEqual([]);
});

it.each([".", "apps/web"])("finds a workspace's servers from %s", (folder) => {
  expect(
    findServers(project.path(folder))
      .map((path) => relative(project.directory, path))
      .sort(),
  ).toEqual(["bare", "configured", "secret", "shop"].map((name) => `apps/${name}/tsconfig.json`));
});

it("gives each call a verdict, or the reason why it has none", () => {
  const outcomes = (servers: string[]) =>
    checkRequests(
      "apps/web/a.js",
      project.read("apps/web/a.js"),
      { servers },
      project.directory,
    ).map(({ verdict }) => ("reason" in verdict ? verdict.reason : verdict.state));
  const others = ["unknownBase", "otherHost"];
  expect(outcomes(["apps/secret"])).toEqual(["live", "live", "live", "unreadRoutes", ...others]);
  expect(outcomes(["apps/shop"])).toEqual(["live", "live", "live", "dead", ...others]);
  expect(outcomes([])).toEqual([...Array<string>(5).fill("noServer"), "otherHost"]);
});

it("gives the example the reports that its page shows", async () => {
  const results = await new ESLint({ cwd: join(ROOT, "examples/monorepo") }).lintFiles(["."]);
  const messages = results.flatMap((result) => result.messages.map(({ message }) => message));
  const page = readFileSync(join(ROOT, "docs/requests.md"), "utf8");
  expect(messages).toHaveLength(3);
  for (const message of messages) expect(page).toContain(message);
});
