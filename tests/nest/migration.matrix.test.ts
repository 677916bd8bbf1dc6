import tseslint from "typescript-eslint";
import { describe, expect, it } from "vitest";
import { NEST_MATRIX } from "../support/nest-matrix.js";
import { DECORATORS, TestProject } from "../support/project.js";

const APP = {
  "src/reply.ts":
    "export interface Reply { redirect(to: string): void; setHeader(name: string, value: string): void; end(): void }",
  "src/links.service.ts": `import { Injectable } from "@nestjs/common";

@Injectable()
export class LinksService {
  private readonly config = { baseUrl: "https://example.com" };

  user(id: number): string {
    return \`\${this.config.baseUrl}/api/v1/users/\${String(id)}?from={SESSION_ID}\`;
  }

  order(id: number): string {
    return this.config.baseUrl + "/api/v2/orders/" + String(id) + "#items";
  }
}
`,
  "src/users.controller.ts": `import { Controller, Get, Param, ParseIntPipe, Query, Redirect, Req, Res } from "@nestjs/common";
import { LinksService } from "./links.service.js";
import type { Reply } from "./reply.js";

@Controller("users")
export class UsersController {
  constructor(private readonly links: LinksService) {}

  @Get("links")
  all() {
    return [this.links.user(1), this.links.order(2)];
  }

  @Get("search")
  search(@Query("q") q: string, @Res() res: Reply) {
    res.redirect(\`/api/v1/users/7?tab=\${encodeURIComponent(q)}&utm=search\`);
  }

  @Get("old")
  @Redirect("/api/v1/users/links")
  old() {
    return { url: "/api/v3/orders/1" };
  }

  @Get(":id")
  one(@Req() request: unknown, @Param("id", ParseIntPipe) id: number, @Query("tab") tab?: string) {
    return { id, tab };
  }
}
`,
  "src/orders.controller.ts": `import { Controller, Get, Param, Res } from "@nestjs/common";
import { LinksService } from "./links.service.js";
import type { Reply } from "./reply.js";

@Controller({ path: "orders", version: ["2", "3"] })
export class OrdersController {
  constructor(
    readonly links: LinksService,
  ) {}

  @Get(":id")
  one(@Param("id") id: string, @Res() res: Reply) {
    res.setHeader("HX-Redirect", "/api/v1/users/" + id);
    res.end();
  }
}
`,
  "src/old.controller.ts": `import { Controller, Get, Injectable, Res } from "@nestjs/common";
import { LinksService } from "./links.service.js";
import type { Reply } from "./reply.js";

@Injectable()
export class Base {
  constructor(readonly links: LinksService) {}

  @Get("base")
  base(@Res() res: Reply) {
    res.redirect("/api/v1/users/1");
  }
}

@Controller("old")
export class OldController extends Base {
  @Get()
  index(@Res() res: Reply) {
    res.redirect("/api/v1/users/2");
  }
}
`,
  "src/main.ts": `import "./links.service.js";
import { Module, VersioningType } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { UrlModule } from "safe-url-runtime/nest";
import { LinksService } from "./links.service.js";
import { OldController } from "./old.controller.js";
import { OrdersController } from "./orders.controller.js";
import { UsersController } from "./users.controller.js";

@Module({ imports: [UrlModule.forRoot()], controllers: [UsersController, OrdersController, OldController], providers: [LinksService] })
class AppModule {}

async function main() {
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  app.setGlobalPrefix("api");
  app.enableVersioning({ type: VersioningType.URI, defaultVersion: "1" });
  await app.listen(0, "127.0.0.1");
  const answers = [];
  for (const path of ["v1/users/links", "v1/users/search?q=5%25+a%2Bb", "v1/users/old", "v2/orders/9", "v1/old", "v1/old/base"]) {
    const response = await fetch(\`\${await app.getUrl()}/api/\${path}\`, { redirect: "manual", headers: { connection: "close" } });
    answers.push([response.status, response.headers.get("location") ?? response.headers.get("hx-redirect") ?? (await response.text())]);
  }
  await app.close();
  console.log(JSON.stringify(answers));
}
void main();
`,
};

describe.each(
  NEST_MATRIX.flatMap(([major, home]) => [
    ...(major === "12" ? [] : [[major, "commonjs", home] as const]),
    ...(major === "10" ? [] : [[major, "module", home] as const]),
  ]),
)("Nest %s, %s", (_, type, home) => {
  it("boots and answers as before once --fix has migrated it", async () => {
    const project = new TestProject(APP, {
      home,
      type,
      compilerOptions: { ...DECORATORS, verbatimModuleSyntax: type === "module" },
    });
    expect(project.compile()).toEqual([]);
    const before = await project.run<[number, string][]>("out/main.js");
    expect(before.map(([status]) => status)).toEqual([200, 302, 302, 200, 302, 302]);

    // Without the option, injecting the helper is a suggestion only.
    expect(Object.values(await project.lint({ fix: true })).flat()).toHaveLength(7);
    expect(
      await project.lint({
        fix: true,
        config: [{ rules: { "safe-url/no-hardcoded-url": ["error", { autoInject: true }] } }],
      }),
    ).toEqual({});

    expect(project.read("src/links.service.ts")).toContain(
      'import type { UsersController } from "./users.controller.js";',
    );
    expect(project.read("src/users.controller.ts")).toContain(
      '(c) => c.one, { id: 7, tab: q }, { query: { utm: "search" } })',
    );
    expect(project.read("src/users.controller.ts")).toContain('c.one("1", _), { version: "3" })');
    expect(project.read("src/users.controller.ts")).toContain('@Redirect("/api/v1/users/links")');
    expect(project.compile()).toEqual([]);
    expect(await project.run("out/main.js")).toEqual(before);
    const files = ["src/*.controller.ts", "src/*.service.ts"];
    expect(await project.lint({ files, config: [tseslint.configs.strictTypeChecked] })).toEqual({});
  });
});
