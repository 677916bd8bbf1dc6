import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/paths.js";
import { TestProject } from "../support/project.js";

const RIGHT = {
  plain: "/posts/show/1?tab=a",
  short: "/posts/find?q=a",
  colliding: "/posts/list?page=2",
  async: "/posts/load/1?size=5",
  named: "/posts/list?page=2",
  self: "/home/about",
};

const FILES = {
  "src/controllers.ts": `
    import { createUrlHelper } from "safe-url-runtime";
    export const url = createUrlHelper();
    export const page = { size: 10 };
    export class PostsController {
      show(id: number, tab?: string) { return [id, tab]; }
      find(q: string) { return q; }
      list(page: number) { return page; }
      async load(id: number, size = page.size) { return [await id, size]; }
    }
    export class HomeController {
      static instances = new Set<HomeController>([new HomeController()]);
      about() { return HomeController.instances; }
    }`,
  "src/main.ts": `
    import { HomeController, PostsController, page, url } from "./controllers.js";
    const attempts = {
      plain: () => url.action(PostsController, (c) => c.show(1, "a")),
      short: () => url.action(PostsController, (c) => c.find("a")),
      colliding: () => url.action(PostsController, (c) => c.list(page.size / 5)),
      async: () => url.action(PostsController, (c) => c.load(1, 5)),
      named: () => url.action(PostsController, (c) => c.list, { page: 2 }),
      self: () => url.action(HomeController, (c) => c.about()),
    };
    const outcome = (attempt: () => string) => { try { return attempt(); } catch (error) { return String(error); } };
    console.log(JSON.stringify(Object.fromEntries(Object.entries(attempts).map(([name, attempt]) => [name, outcome(attempt)]))));`,
};

function bundled(options: BuildOptions) {
  return async (project: TestProject) => {
    await build({
      entryPoints: [project.path("src/main.ts")],
      outfile: project.path("bundle.js"),
      bundle: true,
      format: "esm",
      platform: "node",
      ...options,
    });
    return project.run<typeof RIGHT>("bundle.js");
  };
}

/** Each build, with the URLs that it must get right even without declared names. */
const BUILDS: [string, (project: TestProject) => Promise<typeof RIGHT>, (keyof typeof RIGHT)[]][] =
  [
    [
      "tsc",
      (project) => (project.compile(), project.run("out/main.js")),
      ["plain", "short", "colliding", "async", "named", "self"],
    ],
    [
      "tsx",
      (project) => project.run(join(ROOT, "node_modules/tsx/dist/cli.mjs"), "src/main.ts"),
      ["plain", "short", "named", "self"],
    ],
    ["esbuild", bundled({}), ["plain", "short", "named"]],
    ["esbuild for ES2016", bundled({ target: "es2016" }), ["plain", "named"]],
    ["esbuild, minified", bundled({ minify: true }), []],
    [
      "esbuild, minified with keepNames",
      bundled({ minify: true, keepNames: true }),
      ["named", "self"],
    ],
    [
      "esbuild, minified with keepNames for ES2020",
      bundled({ minify: true, keepNames: true, target: "es2020" }),
      ["named"],
    ],
    [
      "esbuild, only names minified",
      bundled({ minifyIdentifiers: true, keepNames: true }),
      ["named"],
    ],
  ];

describe("with undeclared names", () => {
  const project = new TestProject(FILES);

  it.each(BUILDS)("under %s a URL is right or refused with advice", async (_, run, required) => {
    const urls = await run(project);
    for (const name of Object.keys(RIGHT) as (keyof typeof RIGHT)[]) {
      if (required.includes(name) || urls[name].startsWith("/")) {
        expect(urls[name]).toBe(RIGHT[name]);
      } else expect(urls[name]).toMatch(/^UrlError: .*Declare it/);
    }
  });
});

describe("with the names that valid-routing declares", () => {
  const project = new TestProject(FILES);
  let left: Awaited<ReturnType<typeof project.lint>>;

  beforeAll(async () => {
    left = await project.lint({
      fix: true,
      config: [{ rules: { "safe-url/valid-routing": ["error", { requireNames: true }] } }],
    });
  });

  it("has nothing left to report", () => {
    expect(left).toEqual({});
    expect(project.compile()).toEqual([]);
  });

  it.each(BUILDS)("under %s every URL is right", async (_, run) => {
    expect(await run(project)).toEqual(RIGHT);
  });
});
