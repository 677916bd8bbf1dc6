import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { ROOT } from "../support/paths.js";
import { TestProject } from "../support/project.js";
import { check, safeUrl, starterProject } from "./command.js";
import { nestStarter } from "./nest-starter.js";
import { smallSite } from "./small-site.js";

const redirectTo = (path: string) =>
  `export const go = (res: { redirect(to: string): void }) => res.redirect('${path}');\n`;

const STARTER = [
  "src/account.controller.ts:11 no-hardcoded-url",
  "src/account.controller.ts:17 no-hardcoded-url",
  "src/account.controller.ts:22 no-dead-url",
];

describe("check", () => {
  const project = starterProject({
    "src/unimported.ts": redirectTo("/app/users/old"),
    "src/disabled.ts": `/* eslint semi: ["error", "never"] */
// eslint-disable-next-line @typescript-eslint/no-explicit-any, safe-url/no-dead-url
${redirectTo("/app/users/nope")}`,
    "src/link.spec.ts": redirectTo("/app/users"),
    ".eslintignore": "dist\n",
    "src/script.js": "export const plain = 1;\n",
    "views/menu.hbs": '<a href="/app/users">Users</a>\n<a href="/app/user">Typo</a>\n',
    "test/users.e2e-spec.ts": `import { Test } from '@nestjs/testing';
import request from 'supertest';
import { AppModule } from '../src/app.module.js';
const app = (await Test.createTestingModule({ imports: [AppModule] }).compile()).createNestApplication();
await request(app.getHttpServer()).get('/users');
await request(app.getHttpServer()).post('/users');
`,
    ".gitignore": "/views/built\n",
    "views/built/menu.hbs": '<a href="/app/user">Typo</a>\n',
    "names.mjs": "export default (_, { rulesMeta }) => Object.keys(rulesMeta).join();",
    "clean.json": JSON.stringify({ allowedPaths: ["/app/*rest"] }),
  });

  it("reports in code, views and requests, and says what it read", async () => {
    const { code, reports, summary } = await check(project.directory);
    expect(reports).toEqual([
      ...STARTER,
      "src/unimported.ts:1 no-dead-url",
      "test/users.e2e-spec.ts:6 no-dead-request",
      "views/menu.hbs:2 no-dead-url",
    ]);
    expect(code).toBe(1);
    expect(summary).toContain("Read 5 routes of 2 controllers.");
    expect(summary).toContain("Found 11 links: 3 live, 4 dead, 1 foreign, 1 muted, 2 unchecked.");
    expect(summary).not.toMatch(/Could not read|Warning/);
  });

  it("takes files, folders and globs, also from a subfolder", async () => {
    const { reports } = await check(project.path("src"), "unimported.ts", "../views", "a*.ts");
    expect(reports.map((report) => report.split(":")[0])).toEqual([
      ...STARTER.map(() => "account.controller.ts"),
      "unimported.ts",
      "../views/menu.hbs",
    ]);
  });

  it("prints ESLint's stylish format, which does not point to --fix", async () => {
    const { stdout } = await safeUrl(project.directory, "check", "src");
    expect(stdout).toMatch(/22:18 +error +No .* safe-url\/no-dead-url/);
    expect(stdout).not.toContain("--fix");
  });

  it("hands a custom formatter the rules' metadata", async () => {
    const args = ["check", "src/unimported.ts", "--format", "./names.mjs"];
    expect((await safeUrl(project.directory, ...args)).stdout).toBe("safe-url/no-dead-url\n");
  });

  it("ends with 0 where settings from a file leave nothing to report", async () => {
    expect(
      await check(project.directory, "src", "--settings", "clean.json", "--strict"),
    ).toMatchObject({ code: 0, reports: [] });
  });
});

it("takes settings from a config that the ESLint config builds on, and honours bulk suppressions", async () => {
  const project = starterProject({
    "eslint.config.mjs": 'export { default } from "./shared.mjs";',
    "shared.mjs": `import safeUrl from "${pathToFileURL(join(ROOT, "dist/index.mjs")).href}";
export default [safeUrl.configs.recommended, { files: ["src/old/**"], settings: { "safe-url": { allowedPaths: ["/app/users/old"] } } }];`,
    "src/old/link.ts": redirectTo("/app/users/old"),
    "src/new/link.ts": redirectTo("/app/users/old"),
    "eslint-suppressions.json": JSON.stringify({
      "src/account.controller.ts": { "safe-url/no-hardcoded-url": { count: 2 } },
    }),
  });
  expect((await check(project.directory)).reports).toEqual([
    "src/account.controller.ts:22 no-dead-url",
    "src/new/link.ts:1 no-dead-url",
  ]);
});

it("does not run an ESLint config that has no word of the plugin", async () => {
  const project = starterProject({ "eslint.config.mjs": 'throw new Error("It ran.");' });
  expect((await check(project.directory)).reports).toEqual(STARTER);
});

it("checks calls of the plain helper", async () => {
  const project = new TestProject({ ...smallSite(), "eslint.config.mjs": "export default [];" });
  project.write({
    "src/typed.ts": `import { url } from "./url.js";
import { UsersController } from "./users.js";
url.action(UsersController, (c) => c.show(1));
url.action(UsersController, (c) => c.show, { identity: 1 });`,
  });
  const { reports } = await check(project.directory);
  expect([...new Set(reports)]).toEqual([
    "src/typed.ts:4 valid-route-values",
    "src/view.ts:2 no-string-action",
  ]);
});

describe("routes that cannot be read", () => {
  const main = nestStarter()["src/main.ts"] ?? "";
  const project = starterProject({
    "src/main.ts": main.replace("('app')", "(process.env.PREFIX as string)"),
    "prefix.json": '{ "nest": { "globalPrefix": "app" } }',
  });

  it("are named in the summary, with the setting that supplies them", async () => {
    const { code, summary } = await check(project.directory);
    expect(summary).toMatch(/Could not read:\n {2}src\/main\.ts:6: .*nest\.globalPrefix/);
    expect(code).toBe(0);
  });

  it("fail a strict run", async () => {
    expect(await check(project.directory, "--strict")).toMatchObject({
      code: 1,
      reports: ["src/main.ts:6 no-dead-url"],
    });
  });

  it("are read once that setting is given", async () => {
    const { reports, summary } = await check(project.directory, "--settings", "prefix.json");
    expect(reports).toEqual(STARTER);
    expect(summary).not.toContain("Could not read");
  });

  it("are all of them in a project without a server", async () => {
    const empty = new TestProject({ "src/a.ts": "export {};", "eslint.config.mjs": "" });
    const { code, summary } = await check(empty.directory, "--strict");
    expect(summary).toMatch(/Read no routes[^]*None of its files imports Nest/);
    expect(code).toBe(1);
  });
});

it("finds a workspace's server, and checks its front end against it", async () => {
  const server = Object.entries(nestStarter()).map(([file, text]) => [`apps/api/${file}`, text]);
  const project = new TestProject({
    ...(Object.fromEntries(server) as Record<string, string>),
    "package.json": JSON.stringify({ workspaces: ["apps/*"] }),
    "eslint.config.mjs": "",
    "apps/api/package.json": '{ "name": "api", "dependencies": { "@nestjs/core": "11" } }',
    "apps/api/tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
    "apps/web/package.json": '{ "name": "web" }',
    "apps/web/Users.vue": `<template><p>It's here</p></template>
<script setup>
import axios from 'axios';
await axios.get('/app/users');
await axios.delete('/app/users');
// eslint-disable-next-line safe-url/no-dead-request
await axios.put('/app/users');
</script>
`,
  });
  rmSync(project.path("tsconfig.json"));
  expect((await check(project.directory)).reports).toEqual([
    ...STARTER.map((report) => `apps/api/${report}`),
    "apps/web/Users.vue:5 no-dead-request",
  ]);
});

it("reads each app of a Nest CLI monorepo once", async () => {
  const app = Object.entries(nestStarter()).map(([file, text]) => [`apps/shop/${file}`, text]);
  const project = new TestProject({
    ...(Object.fromEntries(app) as Record<string, string>),
    "eslint.config.mjs": "",
    "tsconfig.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
    "apps/shop/tsconfig.app.json": '{ "extends": "../../tsconfig.json", "include": ["src"] }',
  });
  const { reports, summary } = await check(project.directory);
  expect(reports).toEqual(STARTER.map((report) => `apps/shop/${report}`));
  expect(summary).toContain("Read 5 routes of 2 controllers.");
});

describe("routes", () => {
  const project = starterProject();

  it("prints a row a route", async () => {
    expect(await safeUrl(project.directory, "routes")).toEqual({
      code: 0,
      stderr: "",
      stdout: `GET  /app/account/friends      AccountController.friends      src/account.controller.ts:10
GET  /app/account/settings     AccountController.settings     src/account.controller.ts:15
GET  /app/account/preferences  AccountController.preferences  src/account.controller.ts:21
GET  /app/users                UsersController.list           src/users.controller.ts:6
GET  /app/users/:id/settings   UsersController.settings       src/users.controller.ts:11
`,
    });
  });

  it("prints JSON", async () => {
    const { stdout } = await safeUrl(project.directory, "routes", "--json");
    expect((JSON.parse(stdout) as unknown[]).at(-1)).toEqual({
      verb: "GET",
      path: "/app/users/:id/settings",
      controller: "UsersController",
      action: "settings",
      file: "src/users.controller.ts",
      line: 11,
    });
  });
});

describe("one clear error", () => {
  const project = starterProject({
    "broken.json": "{ nest",
    "typo.json": '{ "origin": [] }',
    "servers.json": '{ "servers": ["api/tsconfig.json"] }',
    "half/tsconfig.json": '{ "compilerOptions": ',
    "throws/eslint.config.mjs": 'throw new Error("safe-url is set up wrongly");',
    "throws/tsconfig.json": "{}",
    "throws/a.ts": "",
    ".gitignore": "throws\nhalf\n",
  });

  async function expectError(cwd: string, args: string[], message: string) {
    const { code, stdout, stderr } = await safeUrl(cwd, ...args);
    expect(stderr).toContain(message);
    expect({ code, stdout, lines: stderr.trimEnd().split("\n").length }).toEqual({
      code: 2,
      stdout: "",
      lines: 1,
    });
  }

  it.each([
    ["", "Give a command"],
    ["chek", 'There is no command "chek". Did you mean "check"?'],
    ["check --strcit", 'has no option "--strcit". Did you mean "--strict"?'],
    ["routes --dry-run", '"routes" has no option "--dry-run"'],
    ["check --format --strict", '"--format" needs a value'],
    ["migrate --dry-run=false", '"--dry-run" takes no value'],
    ["migrate src", '"migrate" takes no files'],
    ["check --format nope", 'The formatter "nope" cannot be loaded'],
    ["check nope.ts", '"nope.ts" names no code, view or script'],
    ["check --settings nope.json", "The settings file nope.json does not exist"],
    ["routes --settings broken.json", "broken.json cannot be read as JSON"],
    ["migrate --settings typo.json", 'Did you mean "origins"?'],
    ["routes --settings servers.json", "api/tsconfig.json does not exist"],
  ])("for safe-url %s", (line, message) =>
    expectError(project.directory, line.split(" ").filter(Boolean), message),
  );

  it("for a half-written tsconfig", () =>
    expectError(project.path("half"), ["check"], "tsconfig.json cannot be read"));

  it("for an ESLint config that throws", () =>
    expectError(
      project.path("throws"),
      ["check"],
      "set up wrongly). Mend that, or pass --settings",
    ));

  it("for a missing tsconfig", () => {
    const empty = mkdtempSync(join(tmpdir(), "safe-url-empty-"));
    onTestFinished(() => {
      rmSync(empty, { recursive: true });
    });
    return expectError(empty, ["check"], "There is no tsconfig.json in");
  });
});
