// Each line of these files that ends in "// dead" is reported by no-dead-url, and no other.
import { expect, it } from "vitest";
import { DECORATORS, FEW_TYPES, TestProject } from "../support/project.js";

const ROUTES = `import { Controller, Delete, Get, Module, Post, Put } from "@nestjs/common";
declare const res: any;
@Controller("tasks") export class TasksController {
  @Get("open") open() {}
  @Get("late") late() {}
  @Get("soon") soon() {}
  @Post("login") login() {}
  @Put(":id/done") done() {}
  @Get("a") a() { res.redirect("/tasks/1/done"); } // dead
  @Post(":id/copy") copy() { res.redirect("/tasks/1/copy"); } // dead
  @Get("b") b() { res.redirect("/tasks/login"); }
  @Get("c") c() { res.redirect(307, "/tasks/1/done"); } // dead
  @Post("d") d() { res.redirect(307, "/tasks/login"); }
  @Post("e") e() { res.redirect(307, "/tasks/open"); } // dead
  @Post("f") f() { res.redirect("/tasks/open"); }
  @Put("g") g() { res.redirect("/tasks/1/done"); }
  @Delete("h") h() { res.redirect("/tasks/open"); } // dead
  @Delete("i") i() { res.redirect(303, "/tasks/open"); }
  @Delete("j") j() { res.setHeader("HX-Redirect", "/tasks/open"); }
  @Get("k") k() { res.redirect('/tasks/\${id}/done'); } // dead
}
@Module({ controllers: [TasksController] }) export class AppModule {}`;

const onOrigin = (declarations: string, value: string) => `${declarations}
  links() { return [
    \`\${${value}}/tasks/open\`,
    ${value} + "/tasks/opne", ${value.includes("other") ? "" : "// dead"}
  ]; } }`;

const menu = (more: string, mark = "") => `export const menu = [
  { ${more} "/tasks/open" }, { ${more} "/tasks/late" }, { ${more} "/tasks/soon" },
  { ${more} "/tasks/opne" }, ${mark}
];`;

const FILES = {
  "src/app.module.ts": ROUTES,
  "src/main.ts": `import { NestFactory } from "@nestjs/core";
    import { AppModule } from "./app.module.js";
    await (await NestFactory.create(AppModule)).listen(0);`,
  "src/values.ts": "export const site = process.env.APP_URL; export const all = { site };",
  "src/constant.ts": onOrigin('const site = process.env.APP_URL ?? ""; export class A {', "site"),
  "src/chain.ts": onOrigin(
    'const raw = process.env.APP_URL!; const site = raw.replace(/\\/$/, ""); export class A {',
    "site",
  ),
  "src/destructured.ts": onOrigin(
    "const { APP_URL: site } = process.env; export class A {",
    "site",
  ),
  "src/imported.ts": onOrigin('import { site } from "./values.js"; export class A {', "site"),
  "src/object.ts": onOrigin('import { all } from "./values.js"; export class A {', "all.site"),
  "src/field.ts": onOrigin(
    'export class A { site: string; constructor(config: any) { this.site = config.get("APP_URL"); }',
    "this.site",
  ),
  "src/other.ts": onOrigin("const other = process.env.TENANT; export class A {", "other"),
  "src/menu.ts": menu("to:", "// dead"),
  "src/pages.ts": menu('component: "Page.vue", to:'),
  "src/seeds/menu.ts": menu("to:"),
};

it("reports the marked lines", async () => {
  const project = new TestProject(FILES, { compilerOptions: { ...DECORATORS, ...FEW_TYPES } });
  const results = await project.lint();
  const deadIn = (file: string) =>
    (results[file] ?? []).filter(({ ruleId }) => ruleId === "safe-url/no-dead-url");
  const reported = Object.keys(FILES).flatMap((file) =>
    deadIn(file).map(({ line }) => `${file}:${String(line)}`),
  );
  const marked = Object.entries(FILES).flatMap(([file, text]) =>
    text
      .split("\n")
      .flatMap((line, index) => (line.endsWith("// dead") ? `${file}:${String(index + 1)}` : [])),
  );
  expect(reported).toEqual(marked);
  expect(deadIn("src/app.module.ts").at(-2)?.message).toMatch(/for DELETE.*status 303/);
});
