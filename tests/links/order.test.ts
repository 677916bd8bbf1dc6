import { describe, expect, it } from "vitest";
import { DECORATORS, TestProject } from "../support/project.js";

const LINKS = ["/posts/new", "/posts/7", "/posts/7/edit", "/posts/7/gone"];

function site(adapter: string) {
  return new TestProject(
    {
      "src/posts.ts": `
        import { Controller, Get, NotFoundException } from "@nestjs/common";
        @Controller("posts") export class PostsController {
          @Get(":id") show() { return "show"; }
          @Get("new") form() { return "form"; }
          @Get(":id/edit") edit() { return "edit"; }
          @Get("*") missing() { throw new NotFoundException(); }
        }`,
      "src/links.ts": `declare const res: any;\n${LINKS.map((path) => `res.redirect("${path}");`).join("\n")}`,
      "src/main.ts": `
        import { Module } from "@nestjs/common";
        import { NestFactory } from "@nestjs/core";
        import { ${adapter}Adapter } from "@nestjs/platform-${adapter.toLowerCase()}";
        import { PostsController } from "./posts.js";
        @Module({ controllers: [PostsController] }) class AppModule {}
        const app = await NestFactory.create(AppModule, new ${adapter}Adapter(), { logger: false });
        await app.listen(0, "127.0.0.1");
        const answers = [];
        for (const path of process.argv.slice(2)) {
          const response = await fetch((await app.getUrl()) + path);
          answers.push(response.ok ? await response.text() : response.status);
        }
        console.log(JSON.stringify(answers));
        await app.close();`,
    },
    { compilerOptions: { ...DECORATORS, types: [] } },
  );
}

const TAKEN =
  '"/posts/new" is taken by "/posts/:id" (PostsController.show), which comes before "/posts/new". Declare that route first.';

describe("a link among routes that overlap", () => {
  it.each([
    ["Express", "show", [TAKEN]],
    ["Fastify", "form", []],
  ])("is judged in the order of %s", async (adapter, answer, reports) => {
    const project = site(adapter);
    const answers = await project.run("--import=tsx", "src/main.ts", ...LINKS);
    expect(answers).toEqual([answer, "show", "edit", 404]);
    const { "src/links.ts": messages = [] } = await project.lint({ files: ["src/links.ts"] });
    expect(
      messages
        .filter(({ ruleId }) => ruleId === "safe-url/no-dead-url")
        .map(({ message }) => message),
    ).toEqual([
      ...reports,
      expect.stringContaining('No action of "PostsController" serves "/posts/7/gone".'),
    ]);
  });
});

describe("reportUnreadable", () => {
  it("reports what hides routes once, where it is written, until settings supply it", async () => {
    const project = new TestProject(
      {
        "src/posts.ts": `
          import { Controller, Get } from "@nestjs/common";
          @Controller("posts") export class PostsController {
            @Get() list(res: any) { res.redirect("/a"); res.redirect("/b"); }
            @Get("new") form() {}
          }`,
        "src/main.ts": `import { Module } from "@nestjs/common";
          import { NestFactory } from "@nestjs/core";
          import { PostsController } from "./posts.js";
          @Module({ controllers: [PostsController] }) class AppModule {}
          const app = await NestFactory.create(AppModule);
          app.setGlobalPrefix(process.argv[2]);`,
      },
      { compilerOptions: { ...DECORATORS, types: [] } },
    );
    const lint = (reportUnreadable: boolean, nest = {}) =>
      project.lint({
        config: [
          {
            rules: { "safe-url/no-dead-url": ["error", { reportUnreadable }] },
            settings: { "safe-url": { nest } },
          },
        ],
      });
    expect(await lint(true)).toEqual({
      "src/main.ts": [
        expect.objectContaining({
          line: 6,
          message:
            'Cannot read the global prefix, so dead links there go unreported. Supply it in settings["safe-url"].nest.globalPrefix.',
        }),
      ],
    });
    expect(await lint(false)).toEqual({});
    expect(await lint(true, { globalPrefix: "api" })).toEqual({});
  });
});
