// Writes a project to lint: half Nest and half plain controllers, services, and files with links.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Shape {
  readonly files: number;
  readonly controllers: number;
  readonly links: number;
}

export const range = (length: number): string[] =>
  Array.from({ length }, (_, index) => String(index));

export function service(id: string): string {
  const methods = range(4).map(
    (n) => `  async load${n}(id: number): Promise<Row${id} | undefined> {
    await this.refresh();
    const found = this.rows.filter((row) => row.id > id).map((row) => ({ ...row, name: row.name.trim() }));
    return found.find((row) => row.tags.includes("tag${n}"));
  }`,
  );
  return `export interface Row${id} { id: number; name: string; tags: string[] }
export class Service${id} {
  private rows: Row${id}[] = [];
  async refresh(): Promise<void> {
    this.rows = await Promise.resolve(this.rows.slice(0, 100));
  }
${methods.join("\n")}
}\n`;
}

function controller(id: string, isNest: boolean): string {
  const on = (decorator: string): string => (isNest ? `${decorator} ` : "");
  const actions = ["show", "edit", "history", "share"].map(
    (
      name,
      n,
    ) => `  ${on(`@Get(":id/${name}")`)}${name}(${on('@Param("id")')}id: number, ${on('@Query("tab")')}tab?: string): Promise<unknown> {
    return this.service.load${String(n)}(tab ? id : 0);
  }`,
  );
  return `${isNest ? 'import { Controller, Get, Param, Query } from "@nestjs/common";\n' : ""}import { Service${id} } from "./service${id}.js";
${on(`@Controller("area${id}")`)}export class Area${id}Controller {
  constructor(private readonly service: Service${id}) {}
${actions.join("\n")}
}\n`;
}

/** Hard-coded paths to Nest controllers and string calls to plain ones, in turn. Each has a fix. */
function linker(id: string, targets: readonly number[]): string {
  const methods = targets.map((target, n) => {
    const link =
      target % 2
        ? `url.action("show", "Area${String(target)}", { id, tab: "a" })`
        : `\`/api/area${String(target)}/\${String(id)}/edit?tab=a\``;
    return `  go${String(n)}(res: Reply, id: number): void {\n    res.redirect(${link});\n  }`;
  });
  return `import { Injectable } from "@nestjs/common";
import { url } from "./url.js";
interface Reply { redirect(to: string): void }
@Injectable() export class Links${id} {
  readonly plain = url;
${methods.join("\n")}
}\n`;
}

export function generate(directory: string, { files, controllers, links }: Shape): void {
  const linkers = files / 10;
  const [nest = [], plain = []] = [0, 1].map((parity) =>
    range(controllers).filter((id) => Number(id) % 2 === parity),
  );
  const importsOf = (ids: string[]): string =>
    ids.map((id) => `import { Area${id}Controller } from "./area${id}.js";\n`).join("");
  const listOf = (ids: string[]): string => ids.map((id) => `Area${id}Controller`).join(", ");
  const sources = new Map([
    [
      "url",
      `import { createUrlHelper } from "safe-url-runtime";\n${importsOf(plain)}export const url = createUrlHelper({ controllers: () => [${listOf(plain)}] });\n`,
    ],
    [
      "nest-url",
      'import { createUrlHelper } from "safe-url-runtime/nest";\nexport const nestUrl = createUrlHelper({ globalPrefix: "api" });\n',
    ],
    [
      "main",
      `import { Module } from "@nestjs/common";\nimport { NestFactory } from "@nestjs/core";\n${importsOf(nest)}
@Module({ controllers: [${listOf(nest)}] }) class AppModule {}
const app = await NestFactory.create(AppModule);\napp.setGlobalPrefix("api");\n`,
    ],
  ]);
  for (const id of range(controllers)) {
    sources.set(`area${id}`, controller(id, Number(id) % 2 === 0));
  }
  for (const id of range(linkers)) {
    const own = range(links).filter((n) => Number(n) % linkers === Number(id));
    sources.set(
      `links${id}`,
      linker(
        id,
        own.map((n, index) => (Number(n) * 6 + Number(id) + index * 7) % controllers),
      ),
    );
  }
  for (const id of range(files - sources.size)) sources.set(`service${id}`, service(id));

  rmSync(directory, { recursive: true, force: true });
  mkdirSync(join(directory, "src"), { recursive: true });
  for (const [name, text] of sources) writeFileSync(join(directory, "src", `${name}.ts`), text);
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    strict: true,
    experimentalDecorators: true,
    types: [],
  };
  writeFileSync(
    join(directory, "tsconfig.json"),
    JSON.stringify({ compilerOptions, include: ["src"] }),
  );
  writeFileSync(join(directory, "package.json"), '{ "type": "module" }');
}
