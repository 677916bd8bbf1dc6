import { catalogsAt } from "../support/catalogs.js";
import type { Settings } from "../../src/settings.js";
import { type Files, TestProject } from "../support/project.js";

export const NEST = `
  import { All, Controller, Get, HttpCode, Module, NotFoundException, QueryMethod, Res, Version, VersioningType, applyDecorators } from "@nestjs/common";
  import { NestFactory, RouterModule } from "@nestjs/core";
  declare const env: any, config: any;`;

export interface AppParts {
  /** Imports and declarations. `UsersModule` and its `UsersController` are there already. */
  source?: string;
  imports?: string;
  controllers?: string;
  /** What `NestFactory.create` is given after the root module. */
  create?: string;
  setup?: string;
  files?: Files;
  settings?: Settings;
}

function mainOf({
  source = "",
  imports = "UsersModule",
  controllers = "",
  create = "",
  setup = "",
}: AppParts) {
  return `${NEST}
    @Controller("users") export class UsersController { @Get(":id") show() {} }
    @Module({ controllers: [UsersController] }) export class UsersModule {}
    ${source}
    @Module({ imports: [${imports}], controllers: [${controllers}] }) class AppModule {}
    const app = await NestFactory.create(AppModule, ${create});
    ${setup}`;
}

const project = new TestProject({ "package.json": '{ "name": "@acme/shop" }' });
let count = 0;

/** Reads a server that is made of these parts, in a folder of its own. */
export function readServer(parts: AppParts, tsconfig = "tsconfig.json") {
  const folder = `app${String(count++)}`;
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@ee/*": ["./ee/*"] } } }),
    "main.ts": mainOf(parts),
    ...parts.files,
  };
  project.write(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])),
  );
  const [catalog] = catalogsAt(project.path(`${folder}/${tsconfig}`), parts.settings ?? {});
  const [app] = catalog?.appsOf("nest") ?? [];
  if (!catalog || !app) throw new Error("The files hold no Nest app.");
  return { catalog, app };
}

/** The files of an installed package with this code. */
export function installed(name: string, code: string): Files {
  return {
    [`node_modules/${name}/package.json`]: JSON.stringify({ name }),
    [`node_modules/${name}/dist/index.js`]: `const common_1 = require("@nestjs/common");\n${code}`,
  };
}
