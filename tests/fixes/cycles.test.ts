import { describe, expect, it } from "vitest";
import { TestProject } from "../support/project.js";

// The helper learns its controllers from main.ts, so only the imports shown here can close a cycle.
const FILES = {
  "src/url.ts": `
    import { createUrlHelper } from "safe-url-runtime";
    export const known: (new () => object)[] = [];
    export const url = createUrlHelper({ controllers: () => known });
    export const register = (...types: typeof known) => known.push(...types);`,
  "src/view.ts":
    'import { url } from "./url.js";\nexport const view = () => url.action("index", "Page");',
  "src/views.ts": 'export * from "./view.js";',
  "src/page.ts":
    'import { view } from "./views.js";\nexport class PageController { static view = view; index() { return PageController.view(); } }',
  "src/base.ts":
    'import { url } from "./url.js";\nexport abstract class Base { link() { return url.action("link", "Child"); } }',
  "src/child.ts": 'import { Base } from "./base.js";\nexport class ChildController extends Base {}',
  "src/ping.ts":
    'import { url } from "./url.js";\nexport class PingController { index() { return url.action("index", "Pong"); } }',
  "src/pong.ts":
    'import { url } from "./url.js";\nexport class PongController { index() { return url.action("index", "Ping"); } }',
  "src/leaf.ts":
    'import { url } from "./url.js";\nexport const leaf = () => url.action("index", "Page");',
  "src/main.ts": `
    import "./view.js";
    import "./base.js";
    import { ChildController } from "./child.js";
    import { leaf } from "./leaf.js";
    import { PageController } from "./page.js";
    import { PingController } from "./ping.js";
    import { PongController } from "./pong.js";
    import { register } from "./url.js";
    register(ChildController, PageController, PingController, PongController);
    console.log(JSON.stringify([new ChildController().link(), new PageController().index(), new PingController().index(), new PongController().index(), leaf()]));`,
};

describe.each(["module", "commonjs"] as const)("in a %s project", (type) => {
  it("takes the type-only form wherever a value import would close a cycle", async () => {
    const project = new TestProject(FILES, { type });
    expect(project.compile()).toEqual([]);
    const before = await project.run("out/main.js");

    // Each file's fix is worked out before any is made, as parallel workers would.
    const outputs = [];
    for (const file of ["view", "base", "ping", "pong", "leaf"].map((name) => `src/${name}.ts`)) {
      const [result] = await project.eslint({ fix: true }).lintFiles([file]);
      outputs.push([file, result?.output ?? ""] as const);
      await project.eslint().lintFiles([file]);
    }
    project.write(Object.fromEntries(outputs));

    for (const [file, name] of Object.entries({
      view: "Page",
      base: "Child",
      ping: "Pong",
      pong: "Ping",
    })) {
      expect(project.read(`src/${file}.ts`)).toContain(`import type { ${name}Controller } from`);
      expect(project.read(`src/${file}.ts`)).toContain(
        `url.action<${name}Controller>("${name}", (c) => c.`,
      );
    }
    expect(project.read("src/leaf.ts")).toContain("url.action(PageController, (c) => c.index())");
    expect(await project.lint()).toEqual({});
    expect(project.compile()).toEqual([]);
    expect(await project.run("out/main.js")).toEqual(before);
  });
});

it("imports the helper into its own cycle only where nothing uses it on load", async () => {
  const old =
    "const urlHelper = { action: (action: string, controller: string) => `/${controller}/${action}` };\n";
  const project = new TestProject({
    "src/url.ts":
      'import { createUrlHelper } from "safe-url-runtime";\nimport { HomeController } from "./home.js";\nexport const url = createUrlHelper({ controllers: () => [HomeController] });',
    "src/home.ts":
      'import { MENU } from "./early.js";\nimport { footer } from "./late.js";\nexport class HomeController { about() { return [MENU, footer()]; } }',
    "src/early.ts": `${old}function build() { return urlHelper.action("about", "home"); }\nexport const MENU = build();`,
    "src/late.ts": `${old}export const footer = () => urlHelper.action("about", "home");`,
    "src/main.ts":
      'import "./url.js";\nimport { HomeController } from "./home.js";\nconsole.log(JSON.stringify(new HomeController().about()));',
  });
  const left = await project.lint({
    fix: true,
    config: [{ settings: { "safe-url": { typedHelper: { module: "src/url" } } } }],
  });
  expect(left).toEqual({
    "src/early.ts": [expect.objectContaining({ messageId: "stringAction" })],
  });
  expect(project.compile()).toEqual([]);
  expect(await project.run("out/main.js")).toEqual(["/home/about", "/home/about"]);
});
