// What `migrate` must keep of a file, and which imports it may add, in apps that are not the starter.
import { chownSync, linkSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { DECORATORS, type Files, TestProject } from "../support/project.js";
import { contentsOf, safeUrl, starterProject } from "./command.js";
import { nestStarter } from "./nest-starter.js";

const LINK = `export function go(res: { redirect(to: string): void }) {
  res.redirect('/app/users');
}
`;

/** A migrated file with its new imports taken out, and its call turned back into the link. */
function withoutEdits(text: string) {
  return text
    .replace(/import \{ (url|UsersController) \} from .*\r?\n(\r?\n)?/g, "")
    .replace("url.action(UsersController, (c) => c.list())", "'/app/users'");
}

describe("what lies outside the edits", () => {
  const files: Files = {
    "src/script.ts": `#!/usr/bin/env node\n${LINK}`,
    "src/spaced.ts": `#! /usr/bin/env node\n// Goes.\n${LINK}`,
    "src/marked.ts": `\uFEFF#!/usr/bin/env node\r\n${LINK.replaceAll("\n", "\r\n")}`,
    "src/untidy.ts": `/* Copyright */\n${LINK}export const   a = [1,\r\n\t2]  `,
    "src/linked.ts": LINK,
    "src/owned.ts": LINK,
  };
  const unchanged: Files = {
    "src/no-link.ts": "#!/usr/bin/env node\nexport const   a = 1\n",
    "src/twin.ts": LINK,
    "src/deep/slash.ts": LINK.replace("'/app/users'", "`/app/users/${Date.now()}/settings/`"),
  };
  const project = starterProject({
    ...files,
    ...unchanged,
    "views/page.hbs": ["users", "account/friends", "users/7/setting"]
      .map((path) => `<a href="/app/${path}">Go</a>\n`)
      .join(""),
  });
  linkSync(project.path("src/linked.ts"), project.path("linked.txt"));
  linkSync(project.path("src/twin.ts"), project.path("src/deep/twin.ts"));
  const isRoot = process.getuid?.() === 0;
  if (isRoot) chownSync(project.path("src/owned.ts"), 1234, 2345);
  let run: Awaited<ReturnType<typeof safeUrl>>;

  beforeAll(async () => {
    run = await safeUrl(project.directory, "migrate");
  });

  it.each(Object.entries(files))("keeps every byte in %s", (file, before) => {
    expect(project.read(file)).toContain("url.action(");
    expect(project.read(file)).not.toMatch(/\n#!/);
    expect(withoutEdits(project.read(file))).toBe(before);
  });

  it.each(Object.entries(unchanged))("does not touch %s", (file, before) => {
    expect(project.read(file)).toBe(before);
  });

  it("keeps a hard link, and leaves a file that the app has twice", () => {
    expect(project.read("linked.txt")).toBe(project.read("src/linked.ts"));
    expect(run.stdout).toContain("The file is also src/deep/twin.ts");
  });

  it.runIf(isRoot)("keeps the owner", () => {
    expect(statSync(project.path("src/owned.ts"))).toMatchObject({ uid: 1234, gid: 2345 });
  });

  it("gives both spellings of a link with a trailing slash", () => {
    expect(run.stdout).toContain(
      'writes "/app/users/${...}/settings" for "/app/users/${...}/settings/" (if that will do',
    );
  });

  it("counts the links in views", () => {
    expect(run.stderr).toContain("3 links in views, 1 of them dead.");
  });
});

it("names the dead links that remain in views", async () => {
  const project = starterProject({
    "src/account.controller.ts": "export class AccountController {}\n",
    "views/page.hbs": '<a href="/app/users">All</a><a href="/app/users/7/setting">One</a>\n',
  });
  const { code, stdout, stderr } = await safeUrl(project.directory, "migrate");
  expect([code, stdout]).toEqual([0, ""]);
  expect(stderr).toContain("2 links in views, 1 of them dead.");
});

it("says that Nest 9 is too old, and not to install the runtime", async () => {
  const project = starterProject({
    "package.json": JSON.stringify({ type: "module", dependencies: { "@nestjs/core": "^9.4.0" } }),
  });
  const before = contentsOf(project.path("src"));
  const { code, stderr } = await safeUrl(project.directory, "migrate");
  expect(stderr).toContain("needs Nest 10 or later, and this app has Nest 9.");
  expect([code, contentsOf(project.path("src"))]).toEqual([2, before]);
});

it("imports only by a prefix that the file uses", async () => {
  const using = (specifier: string) => `import { a } from '${specifier}';\nvoid a;\n${LINK}`;
  const project = new TestProject(
    {
      ...nestStarter(""),
      "eslint.config.mjs": "export default [];\n",
      "src/common/a.ts": "export const a = 1;\n",
      "tools/a.ts": "export const a = 1;\n",
      "src/links/app.ts": using("@app/common/a"),
      "src/links/common.ts": using("@common/a"),
      "src/links/base.ts": using("src/common/a"),
      "src/links/tools.ts": using("tools/a"),
    },
    {
      type: "commonjs",
      compilerOptions: {
        ...DECORATORS,
        rootDir: ".",
        baseUrl: ".",
        paths: { "@app/*": ["src/*"], "@common/*": ["src/common/*"] },
      },
    },
  );
  await safeUrl(project.directory, "migrate");
  const helperIn = (name: string) =>
    /\{ url \} from '(.*)'/.exec(project.read(`src/links/${name}.ts`))?.[1];
  expect(["app", "common", "base", "tools"].map(helperIn)).toEqual([
    "@app/url",
    "../url",
    "src/url",
    "../url",
  ]);
});

describe("apps/ and libs/", () => {
  const config = (rootDir?: string) =>
    JSON.stringify({
      extends: "../../tsconfig.json",
      compilerOptions: { rootDir },
      include: ["src"],
    });
  const inApp = Object.entries(nestStarter("")).map(([file, text]): [string, string] => [
    `apps/web/${file}`,
    file === "src/app.module.ts"
      ? `import { AuthController } from '@lib/auth';\n${text.replace("[Acc", "[AuthController, Acc")}`
      : text,
  ]);
  const library = `import { Controller, Get, Res } from '@nestjs/common';
@Controller('auth')
export class AuthController {
  @Get('in')
  enter() {}

  @Get('out')
  leave(@Res() res: { redirect(to: string): void }) {
    res.redirect('/app/auth/in');
  }
}
`;
  const workspace = (files: Files) =>
    new TestProject(
      {
        ...Object.fromEntries(inApp),
        "eslint.config.mjs": "export default [];\n",
        "tsconfig.json": JSON.stringify({
          compilerOptions: {
            ...DECORATORS,
            target: "es2022",
            module: "nodenext",
            types: [],
            paths: { "@lib/*": ["./libs/*/src/index.ts"] },
          },
        }),
        "apps/web/tsconfig.app.json": config(),
        "libs/auth/tsconfig.lib.json": config("src"),
        "libs/auth/src/index.ts": library,
        ...files,
      },
      { type: "commonjs" },
    );

  it.each([
    ["the workspace", "."],
    ["the app", "apps/web"],
  ])("makes no library import from an app, by the tsconfig of %s", async (_, folder) => {
    const project = workspace(folder === "." ? {} : { [`${folder}/tsconfig.json`]: config() });
    const settings = { servers: [project.path(`${folder}/tsconfig.json`)] };
    project.write({ "settings.json": JSON.stringify(settings) });
    const { stdout } = await safeUrl(project.directory, "migrate", "--settings", "settings.json");
    expect(project.read("libs/auth/src/index.ts")).toBe(library);
    expect(stdout).toMatch(/libs\/auth\/src\/index\.ts:9:18 .* a library that both import/);
    expect(project.read("apps/web/src/account.controller.ts")).toContain("url.action(");
  });

  it("uses a helper in a library that both import", async () => {
    const usesHome = "import { HOME } from '@lib/urls';\nexport const home = HOME;\n";
    const project = workspace({
      "libs/urls/tsconfig.lib.json": config("src"),
      "libs/urls/src/index.ts": `import { createUrlHelper } from 'safe-url-runtime/nest';
export const url = createUrlHelper({ globalPrefix: 'app' });
export const HOME = 1;
`,
      "libs/auth/src/index.ts": usesHome + library,
      "apps/web/src/home.ts": usesHome,
    });
    await safeUrl(project.directory, "migrate");
    expect(project.read("libs/auth/src/index.ts")).toContain("{ HOME, url } from '@lib/urls'");
    expect(project.read("apps/web/src/account.controller.ts")).toContain("url.action(");
  });

  it("is linted by the README's config", async () => {
    const readme = readFileSync(join(ROOT, "README.md"), "utf8");
    const files = JSON.parse(/^ {2}files: (\[.*\]),$/m.exec(readme)?.[1] ?? "") as string[];
    expect(Object.keys(await workspace({}).lint({ files: files.slice(1) })).sort()).toEqual([
      "apps/web/src/account.controller.ts",
      "libs/auth/src/index.ts",
    ]);
  });
});

it("keeps the #! line first under ESLint's own fixes", async () => {
  const project = starterProject({
    "src/url.ts":
      "import { createUrlHelper } from 'safe-url-runtime/nest';\nexport const url = createUrlHelper({ globalPrefix: 'app' });\n",
    "src/script.ts": `#! /usr/bin/env node\n${LINK}`,
  });
  await project.lint({ fix: true, files: ["src/script.ts"] });
  expect(project.read("src/script.ts")).toMatch(/^#! \/usr\/bin\/env node\nimport /);
});
