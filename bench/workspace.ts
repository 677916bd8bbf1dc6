// `safe-url check` on a workspace, against a process that parses each of its source files once.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { range, service } from "./generate.js";
import { RUNS, medians } from "./median.js";

const ROOT = join(import.meta.dirname, "..");
const WORKSPACE = join(ROOT, "bench/.scratch/workspace");
const [SERVERS, CONTROLLERS, FILES] = [6, 40, 5000];
const CALLS = 4;

const PARSE = `const fs = require("node:fs"), ts = require("typescript");
for (const file of fs.readdirSync(".", { recursive: true })) {
  if (file.endsWith(".ts")) ts.createSourceFile(file, fs.readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
}`;
const PEAK = 'process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`));';

/** Route names differ by more than a slip, as real ones do. */
function nameOf(server: string, id: string): string {
  const letters = (seed: number): string =>
    (seed * 7919 + 104_729)
      .toString(26)
      .replace(/\d/g, (digit) => "qrstuvwxyz".charAt(Number(digit)));
  return letters(Number(server) * CONTROLLERS + Number(id)) + letters(Number(id) * 31);
}

function controller(server: string, id: string): string {
  return `import { Controller, Delete, Get, Param, ParseIntPipe, Post } from "@nestjs/common";
import { Service${id} } from "./service${id}.js";
@Controller("${nameOf(server, id)}")
export class Area${id}Controller {
  constructor(private readonly service: Service${id}) {}
  @Get() list() { return this.service.load0(0); }
  @Get(":id/history") history(@Param("id", ParseIntPipe) id: number) { return this.service.load1(id); }
  @Post(":id/archive") archive(@Param("id", ParseIntPipe) id: number) { return this.service.load2(id); }
  @Delete(":id") remove(@Param("id", ParseIntPipe) id: number) { return this.service.load3(id); }
}\n`;
}

function calls(server: string, id: string): string {
  const path = `/${nameOf(server, id)}`;
  return `import { api } from "./client.js";
export const list = () => api.get("${path}");
export const history = (id: number) => api.get(\`${path}/\${id}/history\`);
export const archive = (id: number) => api.post(\`${path}/\${id}/archive\`);
export const remove = (id: number) => api.delete(\`${path}/\${id}\`);\n`;
}

/** Each server has a front end, which calls each of its routes. Services make up the rest. */
function generate(): void {
  const files = new Map([
    ["package.json", '{ "workspaces": ["apps/*"] }'],
    ["eslint.config.js", ""],
  ]);
  const share = Math.ceil(FILES / SERVERS / 2);
  for (const server of range(SERVERS)) {
    const [api, web, port] = [`apps/api${server}`, `apps/web${server}`, `300${server}`];
    const ids = range(CONTROLLERS);
    files.set(
      `${api}/package.json`,
      JSON.stringify({ name: `api${server}`, dependencies: { "@nestjs/core": "11" } }),
    );
    files.set(`${api}/tsconfig.json`, '{ "compilerOptions": { "experimentalDecorators": true } }');
    files.set(
      `${api}/src/main.ts`,
      `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
${ids.map((id) => `import { Area${id}Controller } from "./area${id}.js";`).join("\n")}
@Module({ controllers: [${ids.map((id) => `Area${id}Controller`).join()}] }) class AppModule {}
const app = await NestFactory.create(AppModule);
app.setGlobalPrefix("api");
await app.listen(${port});\n`,
    );
    files.set(`${web}/package.json`, JSON.stringify({ name: `web${server}` }));
    files.set(
      `${web}/src/client.ts`,
      `import axios from "axios";\nexport const api = axios.create({ baseURL: "http://localhost:${port}/api" });\n`,
    );
    for (const id of ids) {
      files
        .set(`${api}/src/area${id}.ts`, controller(server, id))
        .set(`${web}/src/calls${id}.ts`, calls(server, id));
    }
    for (const id of range(share - CONTROLLERS - 1)) {
      for (const app of [api, web]) files.set(`${app}/src/service${id}.ts`, service(id));
    }
  }
  rmSync(WORKSPACE, { recursive: true, force: true });
  for (const [name, text] of files) {
    mkdirSync(dirname(join(WORKSPACE, name)), { recursive: true });
    writeFileSync(join(WORKSPACE, name), text);
  }
}

function measure(args: readonly string[], expected: string): { time: number; megabytes: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${PEAK}`, ...args],
    { cwd: WORKSPACE, encoding: "utf8" },
  );
  if (status !== 0 || !stderr.includes(expected)) throw new Error(`${args.join(" ")}: ${stderr}`);
  return {
    time: performance.now() - start,
    megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
  };
}

export function workspace(): void {
  generate();
  const live = `${(SERVERS * CONTROLLERS * CALLS).toLocaleString("en")} live`;
  const { check, parse, megabytes } = medians(
    Array.from({ length: RUNS }, () => {
      const { time, megabytes } = measure([join(ROOT, "dist/cli/main.cjs"), "check"], live);
      return {
        check: time,
        megabytes,
        parse: measure(["--input-type=commonjs", "-e", PARSE], "peak").time,
      };
    }),
  );
  const detail = `${check.toFixed(0)} / ${parse.toFixed(0)} ms, ${megabytes.toFixed(0)} MB`;
  console.log(
    `${"Six servers and 5,000 files: safe-url check / a bare parse".padEnd(68)}${`${(check / parse).toFixed(2)}x`.padEnd(12)}${detail}`,
  );
  rmSync(WORKSPACE, { recursive: true, force: true });
}
