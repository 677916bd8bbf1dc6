import ts from "typescript";
import { beforeAll, describe, expect, it } from "vitest";
import rule from "../../rules/no-shadowed-route.js";
import { catalogsAt } from "../support/catalogs.js";
import { lintInProgram } from "../support/lint-in-program.js";
import { NEST_MATRIX } from "../support/nest-matrix.js";
import { DECORATORS, TestProject } from "../support/project.js";
import { SHADOW_APPS, type Server, type ShadowApp } from "./shadow-cases.js";

const HANDLER = /(\w+)\(\) \[\[(.*?)\]\]/g;

function appSource({ source, module, setup = "", options = "" }: ShadowApp, adapter: string) {
  return `
    import { All, Controller, Get, Head, Header, HttpCode, Module, Next, Param, Post, Put, Res, VERSION_NEUTRAL, Version, VersioningType, applyDecorators, mixin } from "@nestjs/common";
    import { NestFactory, RouterModule } from "@nestjs/core";
    import { ${adapter}Adapter } from "@nestjs/platform-${adapter.toLowerCase()}";
    ${source.replace(HANDLER, '@Header("x-action", "$2") $1() {}')}
    @Module({ ${module} }) class AppModule {}
    export async function create() {
      const app = await NestFactory.create(AppModule, new ${adapter}Adapter(), { logger: false, abortOnError: false, ${options} });
      ${setup}
      return app;
    }`;
}

/** Prints, for each app, the actions that its requests reach, or why it does not start. */
const RUNNER = `
  import { request } from "node:http";
  const ask = (port, line) => new Promise((resolve, reject) => {
    const [method, path, ...pairs] = line.split(" ");
    const headers = Object.fromEntries(pairs.map((pair) => pair.split("=")));
    request({ host: "127.0.0.1", port, method, path, headers, agent: false }, (response) => {
      response.resume();
      resolve(response.headers["x-action"] ?? []);
    }).on("error", reject).end();
  });
  const runs = {};
  for (const [name, requests] of JSON.parse(process.argv[2])) {
    const app = await (await import(\`./out/\${name}.js\`)).create();
    try {
      await app.listen(0, "127.0.0.1");
      const { port } = app.getHttpServer().address();
      runs[name] = (await Promise.all(requests.map((line) => ask(port, line)))).flat();
    } catch (error) {
      runs[name] = error.message;
    }
    await app.close();
  }
  console.log(JSON.stringify(runs));`;

describe.each(NEST_MATRIX)("no-shadowed-route on Nest %s", (major, home) => {
  const apps = ["Express", "Fastify"].flatMap((adapter) => {
    const server: Server =
      adapter === "Fastify" ? "fastify" : major === "10" ? "express4" : "express5";
    return Object.entries(SHADOW_APPS)
      .filter(
        ([, { only = [server], minMajor = 0 }]) => only.includes(server) && +major >= minMajor,
      )
      .map(([name, app]) => ({ name: name + adapter, app, server, code: appSource(app, adapter) }));
  });
  const module = major === "12" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const compilerOptions = { ...DECORATORS, module, target: ts.ScriptTarget.ES2022 };
  const project = new TestProject(
    Object.fromEntries([
      ...apps.flatMap(({ name, code }): [string, string][] => [
        [`src/${name}.ts`, code],
        [`out/${name}.js`, ts.transpile(code, compilerOptions)],
      ]),
      ["main.mjs", RUNNER],
    ]),
    { home, type: major === "12" ? "module" : "commonjs" },
  );
  let runs: Record<string, string[] | string | undefined>;
  let programs: ts.Program[];

  beforeAll(async () => {
    const requests = apps.map(({ name, app }) => [name, app.requests]);
    runs = await project.run("main.mjs", JSON.stringify(requests));
    programs = catalogsAt(project.path("tsconfig.json"), {}).map(
      (catalog) => catalog.project.program,
    );
  });

  it.each(apps)("$name", ({ name, app, server }) => {
    const reported = programs
      .flatMap((program) => lintInProgram(program, project.path(`src/${name}.ts`), rule))
      .map(({ message }) => /"(.*?)" is never reached/.exec(message)?.[1] ?? message);
    expect(reported).toEqual(server === "fastify" ? (app.repeated ?? []) : app.shadowed);

    const reached = runs[name];
    if (server === "fastify" && app.repeated) {
      expect(reached).toContain("already declared");
      return;
    }
    expect(reached).toBeInstanceOf(Array);
    const unreached = Array.from(app.source.matchAll(HANDLER), ({ 2: label = "" }) => label).filter(
      (label) => !reached?.includes(label) && !app.unserved?.includes(label),
    );
    expect(reported).toEqual(unreached);
  });
});
