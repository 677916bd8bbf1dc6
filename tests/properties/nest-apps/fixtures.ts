// The files that every app has as they are.
import type { Files } from "../../support/project.js";

/** Hands out the links' values, which the source does not show, and notes what each link gave. */
export const PROBE = `import { readFileSync } from "node:fs";

export interface Reply {
  redirect(to: string): void;
  header(name: string, value: string): void;
  send(body: string): void;
}

export const BASE_URL = process.env.BASE_URL;

class ObjectId {
  readonly #hex: string;
  constructor(hex: string) { this.#hex = hex; }
  toString() { return this.#hex; }
}

const inputs = JSON.parse(readFileSync("inputs.json", "utf8"), (_, value) => value?.$id ? new ObjectId(value.$id) : value);
const outcomes: Record<string, object> = {};

export function input<Value>(key: string): Value {
  return inputs[key];
}

export function note(key: string, outcome: object) {
  outcomes[key] = outcome;
}

export function reply(key: string): Reply {
  const send = (url: string) => note(key, { url });
  return { redirect: send, header: (_, url) => send(url), send };
}

export function attempt(key: string, run: (res: Reply) => void) {
  try {
    run(reply(key));
  } catch (error) {
    note(key, { error: String(error) });
  }
}

export function Back(to: string, key: string): MethodDecorator {
  return () => note(key, { url: to });
}

export function print() {
  console.log(JSON.stringify(outcomes));
}
`;

function installed(name: string, code: string, types: string): Files {
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0" }),
    [`node_modules/${name}/index.js`]: code,
    [`node_modules/${name}/index.d.ts`]: types,
  };
}

export const PACKAGES: Files = {
  // A stand-in that starts Nest as nest-commander does, and runs the one command.
  ...installed(
    "nest-commander",
    `let command;
    exports.Command = () => (type) => void (command = type);
    exports.CommandFactory = {
      async run(root) {
        const { NestFactory } = await import("@nestjs/core");
        const context = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
        await context.get(command).run();
        await context.close();
      },
    };`,
    `export declare function Command(options: { name: string }): ClassDecorator;
    export declare const CommandFactory: { run(root: unknown): Promise<void> };`,
  ),
  ...installed(
    "company-platform",
    'exports.setup = (app) => void app.setGlobalPrefix("api");',
    "export declare function setup(app: object): void;",
  ),
};

/** Controllers that share their paths: by an environment's choice of module, by host and by version. */
export function rivals(hasHosts: boolean, hasHeaderVersions: boolean) {
  const controller = (name: string, options: string, route: string) =>
    `@Controller(${options}) export class ${name}Controller { @Get("${route}") open${name}(${route === ":id" ? '@Param("id") id: string' : ""}) { return ${route === ":id" ? "id" : '""'}; } }`;
  const pairs = [
    controller("Portal", hasHosts ? '{ path: "portal", host: "a.example" }' : '"portal"', ":id"),
    hasHosts ? controller("OtherPortal", '{ path: "portal", host: "b.example" }', ":id") : "",
    controller("Docs", hasHeaderVersions ? '{ path: "docs", version: "1" }' : '"docs"', ":id"),
    hasHeaderVersions ? controller("NewDocs", '{ path: "docs", version: "2" }', ":id") : "",
  ].join("\n");
  return `import { Controller, Get, Module, Param } from "@nestjs/common";
${controller("Sso", '"auth"', "login")}
${controller("Password", '"auth"', "login")}
${pairs}
@Module({ controllers: [SsoController] }) export class SsoModule {}
@Module({ controllers: [PasswordController] }) export class PasswordModule {}
@Module({ controllers: [${[...pairs.matchAll(/(?<=class )\w+/g)].join(", ")}] }) export class RivalsModule {}
`;
}
