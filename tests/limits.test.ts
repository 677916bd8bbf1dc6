import ts from "typescript";
import { expect, it, onTestFinished, vi } from "vitest";
import { Project, remembered } from "../src/program/project.js";
import { TestProject } from "./support/project.js";
import { smallSite } from "./tooling/small-site.js";

const range = (length: number) => Array.from({ length }, (_, index) => index);
const chain = (length: number) =>
  `const c0 = "no" + "pe";\n${range(length)
    .map((index) => `const c${String(index + 1)} = c${String(index)};`)
    .join("\n")}`;
const union = (size: number) =>
  `declare const name: ${range(size)
    .map((index) => `"a${String(index)}"`)
    .join(" | ")};`;
const HEADER =
  'import { url } from "./url.js";\nimport { Controller, Get, Module } from "@nestjs/common";\nimport { NestFactory, RouterModule } from "@nestjs/core";\n';

const WITHIN = {
  chain: `${chain(150)}\nurl.action(c150, "Users");`,
  union: `${union(200)}\nurl.action(name, "Users");`,
};

const BEYOND = {
  longChain: `${chain(250)}\nurl.action(c250, "Users");`,
  largeUnion: `${union(300)}\nurl.action(name, "Users");`,
  cyclicConstants:
    'const a: any = b + "x", b: any = a + "y"; url.action(a, b); declare const res: any; res.redirect(a);',
  doublingConstants: `const d0 = "x";\n${range(60)
    .map((index) => `const d${String(index + 1)} = d${String(index)} + d${String(index)};`)
    .join("\n")}\nurl.action(d60, "Users");`,
  doublingObjects: `const o0 = {};\n${range(60)
    .map(
      (index) =>
        `const o${String(index + 1)}: any = { a: o${String(index)}, b: o${String(index)} };`,
    )
    .join("\n")}\nexport class BigController { static routing = o60; }`,
  cyclicClasses:
    'class AController extends BController {} class BController extends AController {} url.action(AController, "x");',
  cyclicModules: `const routes: any = [{ path: "a", children: routes }];
    @Controller("a") class AController { @Get() get(res: any) { res.redirect("/a/nope"); } }
    @Module({ imports: [AppModule, RouterModule.register(routes)], controllers: [AController] }) class AppModule {}
    NestFactory.create(AppModule);`,
  cyclicHelper: 'const one: any = two, two: any = one; one.action("a", "b");',
};

const project = new TestProject({
  ...smallSite(),
  ...Object.fromEntries(
    Object.entries({ ...WITHIN, ...BEYOND }).map(([name, code]) => [
      `src/${name}.ts`,
      HEADER + code,
    ]),
  ),
  "src/quiet.ts":
    'export const path = ["a", "b"].join("/") + `${String(Math.random())}/file`; [1].map(String);',
  // Deeper than any stack, and never linted itself.
  "src/generated.ts": `export class DeepController { index() { return ${range(20_000)
    .map(() => '"/a"')
    .join(" + ")}; } }`,
});

it("touches neither the checker nor the catalog for a file without candidates", async () => {
  const spy = vi.spyOn(Project, "of");
  onTestFinished(() => {
    spy.mockRestore();
  });
  await project.lint({ files: ["src/quiet.ts"] });
  expect(spy).not.toHaveBeenCalled();
  await project.lint({ files: ["src/view.ts"] });
  expect(spy).toHaveBeenCalled();
});

it.each(Object.keys(WITHIN))("follows a %s within the limit", async (name) => {
  const reports = await project.lint({ files: [`src/${name}.ts`] });
  expect(reports[`src/${name}.ts`]?.map(({ messageId }) => messageId)).toContain("unknownAction");
});

it.each(Object.keys(BEYOND))("stays silent on %s", async (name) => {
  expect(await project.lint({ files: [`src/${name}.ts`] })).toEqual({});
});

it("reads an unchanged file once, and a changed one again", () => {
  const files = new Map(
    ["/a.ts", "/b.ts"].map((name) => [
      name,
      ts.createSourceFile(name, "export {};", ts.ScriptTarget.Latest),
    ]),
  );
  const host = { ...ts.createCompilerHost({}), getSourceFile: (name: string) => files.get(name) };
  const reads: string[] = [];
  const read = remembered((_, file: ts.SourceFile) => reads.push(file.fileName));
  const readAll = () => {
    const next = Project.of(ts.createProgram([...files.keys()], { noLib: true, types: [] }, host));
    for (const file of next.files) read(next, file);
  };
  readAll();
  files.set("/b.ts", ts.createSourceFile("/b.ts", "export const b = 1;", ts.ScriptTarget.Latest));
  readAll();
  expect(reads).toEqual(["/a.ts", "/b.ts", "/b.ts"]);
});
