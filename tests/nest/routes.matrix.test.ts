import ts from "typescript";
import { beforeAll, describe, expect, it } from "vitest";
import { catalogOf } from "../../src/catalog/catalog.js";
import { allRoutes } from "../../src/routes/route-index.js";
import { Project } from "../../src/program/project.js";
import { nameWildcards } from "../../src/runtime/nest/dialect.js";
import { NEST_MATRIX } from "../support/nest-matrix.js";
import { DECORATORS, TestProject } from "../support/project.js";
import { ROUTE_APPS, type RouteApp, type Server } from "./route-cases.js";

const HELPERS = ["injected", "connected", "unconnected"] as const;

interface Run {
  /** What Nest registered with the adapter. */
  routes: string[];
  results: Record<(typeof HELPERS)[number], { url?: string; outcome: unknown }[]>;
}

function appSource(app: RouteApp, adapter: string) {
  const { source, module = "", setup = "", options = "", fastify = "", cases } = app;
  const imports = module.includes("imports: [")
    ? module.replace("imports: [", "imports: [UrlModule.forRoot(), ")
    : `${module}, imports: [UrlModule.forRoot()]`;
  return `
    import { Controller, DefaultValuePipe, Get, Module, Param, Post, Query, Req, RequestMethod, VERSION_NEUTRAL, Version, VersioningType, createParamDecorator } from "@nestjs/common";
    import { NestFactory, RouterModule } from "@nestjs/core";
    import { ${adapter}Adapter } from "@nestjs/platform-${adapter.toLowerCase()}";
    import { UrlError, UrlHelper, UrlModule, createUrlHelper } from "safe-url-runtime/nest";
    ${source}
    @Module({ ${imports} }) class AppModule {}

    export async function run() {
      const adapter: any = new ${adapter}Adapter(${adapter === "Fastify" ? fastify : ""});
      const routes: string[] = [];
      for (const verb of ["get", "post"]) {
        const register = adapter[verb].bind(adapter);
        adapter[verb] = (path: string, handler: unknown) => (routes.push(verb.toUpperCase() + " " + path), register(path, handler));
      }
      const app = await NestFactory.create(AppModule, adapter, { logger: false, abortOnError: false });
      const [connected, unconnected] = [0, 1].map(() => createUrlHelper({ adapter: "${adapter.toLowerCase()}", ${options} }));
      connected.connect(app);
      ${setup}
      await app.listen(0, "127.0.0.1");
      const helpers: Record<string, UrlHelper> = { injected: app.get(UrlHelper), connected, unconnected };
      const results: Record<string, unknown[]> = {};
      for (const [name, url] of Object.entries(helpers)) {
        results[name] = [];
        for (const build of [${cases.map(([call]) => `() => url.action(${call})`).join(",\n")}]) {
          try {
            const response = await fetch((await app.getUrl()) + build(), { headers: { "x-version": "2", connection: "close" } });
            results[name].push({ url: build(), outcome: await response.json() });
          } catch (error) {
            results[name].push({ outcome: error instanceof UrlError ? error.code : String(error) });
          }
        }
      }
      await app.close();
      return { routes, results };
    }`;
}

describe.each(
  NEST_MATRIX.flatMap(([major, home]) =>
    ["Express", "Fastify"].map((adapter) => ({ major, home, adapter })),
  ),
)("Nest $major on $adapter", ({ major, home, adapter }) => {
  const server: Server =
    adapter === "Fastify" ? "fastify" : major === "10" ? "express4" : "express5";
  const apps = Object.entries(ROUTE_APPS).filter(([, { only }]) => only?.includes(server) ?? true);
  const project = new TestProject(
    {
      ...Object.fromEntries(apps.map(([name, app]) => [`src/${name}.ts`, appSource(app, adapter)])),
      "main.mjs": `
        const runs = {};
        for (const name of process.argv.slice(2)) runs[name] = await (await import(\`./out/\${name}.js\`)).run();
        console.log(JSON.stringify(runs));`,
    },
    {
      home,
      type: major === "12" ? "module" : "commonjs",
      compilerOptions: DECORATORS,
    },
  );
  let runs: Record<string, Run | undefined>;
  let catalog: ReturnType<typeof catalogOf>;

  beforeAll(async () => {
    expect(project.compile()).toEqual([]);
    runs = await project.run("main.mjs", ...apps.map(([name]) => name));
    // All the apps share one program, and Nest is not resolved in it.
    const files = apps.map(([name]) => project.path(`src/${name}.ts`));
    catalog = catalogOf(
      Project.of(ts.createProgram(files, { noResolve: true, noLib: true, types: [] })),
      {},
    );
  });

  describe.each(apps)("%s", (name, { cases, needsApp, needsInjection }) => {
    it.each(cases.map(([call, outcome, url], index) => ({ call, outcome, url, index })))(
      "$call",
      ({ call, outcome, url, index }) => {
        const expected =
          typeof outcome === "string" || Array.isArray(outcome) ? outcome : outcome[server];
        for (const helper of needsInjection?.test(call) ? HELPERS.slice(0, 1) : HELPERS) {
          if (helper === "unconnected" && needsApp?.test(call)) continue;
          expect(runs[name]?.results[helper][index], helper).toMatchObject({
            outcome: expected,
            ...(url && { url }),
          });
        }
      },
    );

    it("has the same routes in the catalog as in the running app", () => {
      const app = catalog
        .appsOf("nest")
        .find((candidate) =>
          candidate.controllers[0]?.node.getSourceFile().fileName.endsWith(`/${name}.ts`),
        );
      const read = (app ? allRoutes(app) : []).map(
        ({ verb, path }) => `${verb} ${server === "express5" ? nameWildcards(path) : path}`,
      );
      // The catalog leaves out routes for which no URL can be built.
      expect(read).toEqual(
        runs[name]?.routes.filter(
          (route) => !route.includes(":a:b") && (server === "fastify" || !route.includes("é")),
        ),
      );
    });
  });
});
