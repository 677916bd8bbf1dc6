import { chmodSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { DECORATORS, exec } from "../support/project.js";
import { COMMAND, check, safeUrl, starterProject } from "./command.js";
import { nestStarter } from "./nest-starter.js";

const DEAD = "src/account.controller.ts:22 no-dead-url";
const VIEW = '<a href="/app/user">';
const CALL = 'fetch("/app/users/1/setting");\n';
const tsconfig = (fields: object, options = {}) =>
  JSON.stringify({ compilerOptions: { ...DECORATORS, ...options }, ...fields });
const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");

describe("files as people keep them", async () => {
  const project = starterProject({
    "README.md": "",
    "theme/pages/linked.hbs": VIEW,
    "views/old.hbs": VIEW,
    "web/package.json": "{}",
    "web/generated.js": CALL + "// generated\n".repeat(200_000),
    "web/bundle.js": `/* eslint-disable */${"f(1,[2]);".repeat(600_000)}`,
  });
  symlinkSync("../theme/pages", project.path("views/theme"), "junction");
  symlinkSync("..", project.path("views/loop"), "junction");
  writeFileSync(project.path("views/wide.hbs"), utf16(VIEW));
  writeFileSync(project.path("web/wide.js"), utf16(CALL).swap16());
  writeFileSync(project.path("settings.json"), utf16('{ "ignores": ["old.*"] }'));
  const flags = ["check", "--dead-only", "--format", "github", "--settings", "settings.json"];
  const { stdout, stderr } = await exec(
    process.execPath,
    ["--max-old-space-size=200", COMMAND, ...flags],
    project.directory,
  );
  const reported = Array.from(stdout.matchAll(/project-\w+\/(.*?),line/g), ([, file]) => file);

  it.each(["views/theme/linked.hbs", "views/wide.hbs", "web/wide.js"])("reads %s", (file) => {
    expect(reported).toContain(file);
  });

  it("names what it passes over, and parses no bundle", () => {
    expect(stderr).toContain(
      "Passed over web/bundle.js, web/generated.js, as minified or over 2 MB.",
    );
    expect(stderr).toContain('Passed over views/old.hbs, as listed in the setting "ignores".');
    expect(reported.filter((file) => /old|loop|generated/.test(file ?? ""))).toEqual([]);
  });

  it("checks the code among the files that lint-staged gives it", async () => {
    const named = await check(
      project.directory,
      "src/account.controller.ts",
      "README.md",
      "--dead-only",
    );
    expect(named.reports).toEqual([DEAD]);
    expect((await check(project.directory, "README.md")).code).toBe(0);
  });
});

it.skipIf(process.platform === "win32")(
  "passes over a folder that cannot be read, and names it",
  async () => {
    const project = starterProject();
    mkdirSync(project.path("pgdata"), 0o000);
    onTestFinished(() => {
      chmodSync(project.path("pgdata"), 0o700);
    });
    chmodSync(project.directory, 0o755);
    // Root reads any folder, so the command gives that up once it has loaded.
    const script = `process.argv.splice(1, 0, ""); require(${JSON.stringify(COMMAND)});`;
    const asUser = `if (process.getuid() === 0) process.setuid(65534);`;
    const { code, stdout, stderr } = await exec(
      process.execPath,
      ["-e", asUser + script, "check"],
      project.directory,
    );
    expect(stderr).toContain("Passed over pgdata, as unreadable.");
    expect([code, stdout]).toEqual([1, expect.stringContaining("no-dead-url")]);
  },
);

describe("a tsconfig", () => {
  it("may be absent", async () => {
    const project = starterProject({
      "package.json": '{ "dependencies": { "@nestjs/core": "11" } }',
    });
    rmSync(project.path("tsconfig.json"));
    expect((await check(project.directory, "--dead-only")).reports).toEqual([DEAD]);
  });

  it("is named where it misses the server", async () => {
    const project = starterProject({
      "tsconfig.json": tsconfig({ include: ["tools"] }),
      "tools/a.ts": "export const a: number = 1;",
    });
    const { code, reports, summary } = await check(project.directory, "--strict");
    expect({ code, reports }).toEqual({ code: 1, reports: [] });
    expect(summary).toMatch(
      /tsconfig\.json: It does not include src\/\S+, which starts the server/,
    );
  });

  const aliased = (nestStarter()["src/app.module.ts"] ?? "").replace("./users", "src/users");
  it.each([
    [aliased, 1],
    [nestStarter()["src/app.module.ts"] ?? "", 0],
  ])(
    "whose base is not installed fails a strict run only if an import may need it",
    async (module, code) => {
      const project = starterProject({
        "tsconfig.json": tsconfig({ extends: "@acme/tsconfig/nest.json", include: ["src"] }),
        "src/app.module.ts": module,
      });
      const result = await check(project.directory, "src/main.ts", "--strict");
      expect(result.code).toBe(code);
      expect(result.summary.includes('Its base "@acme/tsconfig/nest.json" is not found')).toBe(
        !!code,
      );
    },
  );

  it("has its base in a workspace that is not installed", async () => {
    const project = starterProject({
      "package.json": '{ "workspaces": ["packages/*"] }',
      "packages/base/package.json": '{ "name": "@acme/tsconfig" }',
      "packages/base/nest.json": tsconfig({}, { paths: { "src/*": ["../../src/*"] } }),
      "tsconfig.json": '{ "extends": "@acme/tsconfig/nest", "include": ["src"] }',
      "src/app.module.ts": aliased,
    });
    const { stdout, stderr } = await safeUrl(project.directory, "routes");
    expect([stdout.trimEnd().split("\n").length, stderr]).toEqual([5, ""]);
  });
});

it("lists the routes under a prefix that has no default", async () => {
  const main =
    nestStarter()["src/main.ts"]?.replace("('app')", "(process.env.PREFIX as string)") ?? "";
  const { stdout } = await safeUrl(starterProject({ "src/main.ts": main }).directory, "routes");
  expect(stdout).toMatch(/^GET +\/<prefix>\/users +UsersController\.list/m);
});

it.each([
  [
    { "tsconfig.json": tsconfig({}, { paths: { "~/*": "src/*" } }) },
    [],
    '"paths" must give "~/*" an array of strings.',
  ],
  [{ "eslint-suppressions.json": "[1]" }, [], "eslint-suppressions.json cannot be read"],
  [
    { "a.json": '{ "bases": { "/api": "v1" } }' },
    ["--settings", "a.json"],
    '.bases./api must be a path such as "/"',
  ],
  [{}, ["--settings", "src"], "The settings file src cannot be read."],
  [{}, ["--max-unchecked", "few"], '"--max-unchecked" needs a whole number, not "few".'],
  [
    { "f.mjs": "export default () => undefined.length;" },
    ["--format", "./f.mjs"],
    'The formatter "./f.mjs" failed',
  ],
])("gives one line for %j %j", async (files, flags, message) => {
  const { code, stderr } = await safeUrl(starterProject(files).directory, "check", ...flags);
  expect(stderr).toContain(message);
  expect([code, stderr.trimEnd().split("\n").length]).toEqual([2, 1]);
});
