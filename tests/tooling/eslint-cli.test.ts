import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { ESLint } from "eslint";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { FEW_TYPES, type Files, TestProject, exec, output } from "../support/project.js";
import { configFile, smallSite } from "./small-site.js";

const CONFIG = { "eslint.config.js": configFile(pathToFileURL(join(ROOT, "dist/index.mjs")).href) };

function eslint(
  cwd: string,
  args: string[],
  parserOptions: object = { projectService: true },
  ci = "",
) {
  return exec(process.execPath, [join(ROOT, "node_modules/eslint/bin/eslint.js"), ...args], cwd, {
    CI: ci,
    PARSER_OPTIONS: JSON.stringify(parserOptions),
  });
}

function app(name: string, action: string): Files {
  const compilerOptions = {
    module: "preserve",
    strict: true,
    ...FEW_TYPES,
    noEmit: true,
    experimentalDecorators: true,
    paths: { "~/*": ["./src/*"], "@shop/*": ["../../libs/shop/src/*"] },
  };
  return {
    [`apps/${name}/tsconfig.json`]: JSON.stringify({
      compilerOptions,
      include: ["src"],
      references: [{ path: "../../libs/shop" }],
    }),
    [`apps/${name}/src/pages/home.ts`]: `export class HomeController { ${action}() {} }`,
    [`apps/${name}/src/url.ts`]: `import { createUrlHelper } from "safe-url-runtime";
import { CartController } from "@shop/cart";
import { HomeController } from "~/pages/home";
export const url = createUrlHelper({ controllers: [HomeController, CartController] });`,
    [`apps/${name}/src/views/menu.ts`]: `import { url } from "~/url";
export const links = [url.action("alpha", "Home"), url.action("open", "Basket")];
export const leave = (res: { redirect(to: string): void }) => res.redirect("/basket/opne");`,
  };
}

describe("a monorepo with project references and aliases", async () => {
  const project = new TestProject({
    ...CONFIG,
    ...app("a", "alpha"),
    ...app("b", "beta"),
    "libs/shop/tsconfig.json": JSON.stringify({
      compilerOptions: {
        composite: true,
        module: "preserve",
        ...FEW_TYPES,
        rootDir: "src",
        outDir: "out",
      },
      include: ["src"],
    }),
    "libs/shop/src/cart.ts":
      'export class CartController { static routing = { name: "Basket" }; open() {} }',
  });
  await output(
    process.execPath,
    [join(ROOT, "node_modules/typescript/bin/tsc"), "-b", "libs/shop"],
    project.directory,
  );

  it.each([
    { mode: "projectService", ci: "", cwd: ".", args: [] },
    { mode: "projectService", ci: "true", cwd: "apps/b", args: ["--concurrency", "2"] },
    { mode: "project", ci: "", cwd: "apps/a/src", args: [] },
    { mode: "project", ci: "true", cwd: ".", args: [] },
    { mode: "project", ci: "true", cwd: ".", args: ["--concurrency", "2"] },
  ])(
    "gives the same reports with $mode, CI=$ci, in $cwd, $args",
    async ({ mode, ci, cwd, args }) => {
      const { stdout } = await eslint(
        project.path(cwd),
        [project.path("apps"), "--format", "json", ...args],
        { [mode]: true },
        ci,
      );
      const reports = (JSON.parse(stdout) as ESLint.LintResult[]).flatMap(
        ({ filePath, messages }) =>
          messages.map(
            ({ line, column, messageId = "", fix }) =>
              `${relative(project.directory, filePath)}:${String(line)}:${String(column)} ${messageId}${fix ? " (fix)" : ""}`,
          ),
      );
      expect(reports).toEqual([
        "apps/a/src/views/menu.ts:2:34 stringAction (fix)",
        "apps/a/src/views/menu.ts:2:63 stringAction (fix)",
        "apps/a/src/views/menu.ts:3:76 unknownPath",
        "apps/b/src/views/menu.ts:2:34 stringAction",
        "apps/b/src/views/menu.ts:2:34 unknownAction",
        "apps/b/src/views/menu.ts:2:63 stringAction (fix)",
        "apps/b/src/views/menu.ts:3:76 unknownPath",
      ]);
    },
  );

  it.each(["projectService", "project"])(
    "imports by alias and from its own app, with %s and CI=true",
    async (mode) => {
      // Without --fix, `project` parses each fixed text in a program of its own.
      const { stdout } = await eslint(
        project.directory,
        ["apps/a/src/views", "--fix-dry-run", "--format", "json"],
        { [mode]: true },
        "true",
      );
      const [result] = JSON.parse(stdout) as ESLint.LintResult[];
      expect(result?.output).toContain(
        'import { HomeController } from "~/pages/home";\nimport { CartController } from "@shop/cart";\n',
      );
      expect(result?.messages.map(({ messageId }) => messageId)).toEqual(["unknownPath"]);
    },
  );
});

it.each([
  { noUnusedParameters: false, mode: "project", isFixed: true },
  { noUnusedParameters: false, mode: "projectService", isFixed: true },
  { noUnusedParameters: true, mode: "project", isFixed: false },
])(
  "with noUnusedParameters $noUnusedParameters and $mode, a fix may drop a parameter's last use: $isFixed",
  async ({ noUnusedParameters, mode, isFixed }) => {
    const view =
      'import { url } from "./url.js";\nexport const link = (name: "show") => url.action(name, "Users", { id: 1 });';
    const project = new TestProject(
      { ...CONFIG, ...smallSite(), "src/view.ts": view },
      { compilerOptions: { ...FEW_TYPES, noUnusedParameters } },
    );
    const { stdout } = await eslint(
      project.directory,
      ["src/view.ts", "--format", "json"],
      { [mode]: true },
      "true",
    );
    expect(
      (JSON.parse(stdout) as ESLint.LintResult[]).map(({ errorCount, fixableErrorCount }) => [
        errorCount,
        fixableErrorCount,
      ]),
    ).toEqual([[1, +isFixed]]);
  },
);

describe("one clear error", () => {
  it("says how to get type information", async () => {
    const project = new TestProject({ ...CONFIG, ...smallSite() });
    const { code, stdout } = await eslint(project.directory, ["src"], {});
    expect(code).toBe(1);
    expect(stdout.match(/parserOptions\.projectService/g)).toHaveLength(1);
  });

  it.each<[unknown, string]>([
    [[], 'settings["safe-url"] must be an object, but it is [].'],
    [{ origin: [] }, 'has no option "origin". Did you mean "origins"?'],
    [{ origins: "https://example.com" }, ".origins must be an array"],
    [
      { helpers: [{ callee: "link", arguments: ["controller"] }] },
      '.helpers[0].arguments must be a list of "action"',
    ],
    [{ allowedPaths: ["/a/*"] }, ".allowedPaths[0] must be a route in Express 5 syntax"],
    [{ nest: { versioning: true } }, ".nest.versioning must be an object"],
    [
      { typedHelper: { module: "./src/nope.ts" } },
      '.typedHelper.module is "./src/nope.ts", but there is no such file',
    ],
    [
      { typedHelper: { module: "./src/url.ts", export: "links" } },
      "exports no createUrlHelper(...) result by that name",
    ],
  ])("names what is wrong with the settings %j", async (settings, message) => {
    const project = new TestProject({
      ...smallSite(),
      "src/old.ts": 'declare const url: any;\nexport const link = url.action("show", "Users");',
    });
    await expect(
      project.lint({ config: [{ settings: { "safe-url": settings } }] }),
    ).rejects.toThrow(message);
  });
});

it("holds today's reports back with bulk suppressions, and fails on new ones", async () => {
  const project = new TestProject({ ...CONFIG, ...smallSite() }, { compilerOptions: FEW_TYPES });
  expect(
    await eslint(project.directory, ["src", "--suppress-rule", "safe-url/no-string-action"]),
  ).toMatchObject({ code: 0 });
  project.write({ "src/new.ts": project.read("src/view.ts") });
  const { code, stdout } = await eslint(project.directory, ["src"]);
  expect([code, stdout.includes("new.ts"), stdout.includes("view.ts")]).toEqual([1, true, false]);
});
