// What `no-dead-request` adds to a type-aware lint of a front end, the reading of its server included.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { RUNS, medians } from "./median.js";
import type { Figures } from "./requests-lint.js";

const CONTROLLERS = 500;
const CALLS_A_FILE = 10;
/** Files without calls for each file with some, so that 5,000 calls are in a front end of 2,000 files. */
const OTHER_FILES = 3;
/** One call in this many is misspelt. */
const DEAD_EVERY = 100;

const ACTIONS = [
  ["Get", "history"],
  ["Post", "share"],
  ["Put", "owner"],
  ["Delete", "draft"],
] as const;

const range = (length: number): number[] => [...Array(length).keys()];

function controller(id: string): string {
  const actions = ACTIONS.map(
    ([verb, name]) =>
      `  @${verb}(":id/${name}") ${name}(@Param("id") id: string): string {\n    return id;\n  }`,
  );
  return `import { Controller, Delete, Get, Param, Post, Put } from "@nestjs/common";
@Controller("area${id}") export class Area${id}Controller {\n${actions.join("\n")}\n}\n`;
}

function server(): [string, string][] {
  const ids = range(CONTROLLERS).map(String);
  const main = `import { Module } from "@nestjs/common";\nimport { NestFactory } from "@nestjs/core";
${ids.map((id) => `import { Area${id}Controller } from "./area${id}.js";`).join("\n")}
@Module({ controllers: [${ids.map((id) => `Area${id}Controller`).join(", ")}] }) class AppModule {}
const app = await NestFactory.create(AppModule);\napp.setGlobalPrefix("api");\n`;
  return [
    ["server/src/main.ts", main],
    ...ids.map((id): [string, string] => [`server/src/area${id}.ts`, controller(id)]),
  ];
}

const WRAPPER = `export async function api<Body>(path: string, options: RequestInit = {}): Promise<Body> {
  const response = await fetch(\`/api\${path}\`, { credentials: "include", ...options });
  return (await response.json()) as Body;
}\n`;

/** Calls through a wrapper and plain ones, in turn, each in a function that uses its result. */
function page(id: number): string {
  const functions = range(CALLS_A_FILE).map((n) => {
    const call = id * CALLS_A_FILE + n;
    const [verb, name] = ACTIONS[call % ACTIONS.length] ?? ACTIONS[0];
    const path = `/area${String((call * 7 + id) % CONTROLLERS)}/\${id}/${name}${call % DEAD_EVERY ? "" : "z"}`;
    const options = `{ method: "${verb.toUpperCase()}" }`;
    const rows =
      n % 2
        ? `await api<Row[]>(\`${path}\`, ${options})`
        : `(await (await fetch(\`/api${path}\`, ${options})).json()) as Row[]`;
    return `export async function load${String(n)}(id: string): Promise<string[]> {
  const rows = ${rows};
  return rows.filter((row) => row.tags.includes(id)).map((row) => row.name.trim());
}`;
  });
  return `import { api } from "./api.js";\ninterface Row { name: string; tags: string[] }\n${functions.join("\n")}\n`;
}

function store(id: string): string {
  return `export interface Item${id} { id: string; price: number; isChosen: boolean }
export class Store${id} {
  private readonly items = new Map<string, Item${id}>();
  choose(id: string): void {
    const item = this.items.get(id);
    if (item) this.items.set(id, { ...item, isChosen: true });
  }
  total(): string {
    const chosen = [...this.items.values()].filter((item) => item.isChosen);
    return chosen.reduce((sum, item) => sum + item.price, 0).toFixed(2);
  }
}\n`;
}

function generate(directory: string, calls: number): void {
  const compilerOptions = {
    module: "nodenext",
    target: "es2022",
    strict: true,
    experimentalDecorators: true,
    types: [],
  };
  const files = [
    ...server(),
    ["web/src/api.ts", WRAPPER],
    ...range(calls / CALLS_A_FILE).map((id) => [`web/src/page${String(id)}.ts`, page(id)] as const),
    ...range((calls / CALLS_A_FILE) * OTHER_FILES)
      .map(String)
      .map((id) => [`web/src/store${id}.ts`, store(id)] as const),
    ...["server", "web"].flatMap((part) => [
      [`${part}/package.json`, '{ "type": "module" }'] as const,
      [`${part}/tsconfig.json`, JSON.stringify({ compilerOptions, include: ["src"] })] as const,
    ]),
  ] as const;
  rmSync(directory, { recursive: true, force: true });
  for (const [name, text] of files) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
}

/** Prints its table. `run` runs a script of this folder in a process of its own, and gives the JSON that it prints. */
export function requests(
  scratch: string,
  run: (script: string, ...args: string[]) => unknown,
): void {
  const directory = join(scratch, "requests");
  const measure = (calls: number): Figures => {
    generate(directory, calls);
    const figures = medians(range(RUNS).map(() => run("requests-lint", directory) as Figures));
    if (figures.reports !== calls / DEAD_EVERY) {
      throw new Error(
        `${String(figures.reports)} reports for ${String(calls / DEAD_EVERY)} dead calls.`,
      );
    }
    return figures;
  };
  const [many, tenth] = [measure(5000), measure(500)];
  const row = (name: string, result: string, a: number, b: number): void => {
    console.log(`${name.padEnd(58)}${result.padEnd(12)}${a.toFixed(0)} / ${b.toFixed(0)} ms`);
  };
  const rest = many.total - many.rule;
  row(
    "5,000 calls, 500 controllers: our rule / the rest",
    `${((many.rule / rest) * 100).toFixed(1)}%`,
    many.rule,
    rest,
  );
  row(
    "Ten times the calls: our rule",
    `${(many.rule / tenth.rule).toFixed(1)}x`,
    many.rule,
    tenth.rule,
  );
}
