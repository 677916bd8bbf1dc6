import { relative } from "node:path";
import { ESLint, type Linter } from "eslint";
import tseslint from "typescript-eslint";
import vueParser from "vue-eslint-parser";
import plugin from "../../src/index.js";
import type { Settings } from "../../src/settings.js";
import { DECORATORS, type Files, type TestProject } from "../support/project.js";

export const CONTROLLERS = `
import { Controller, Delete, Get, Param, ParseIntPipe, ParseUUIDPipe, Patch, Post, Put } from "@nestjs/common";
@Controller("orders") export class OrdersController {
  @Get() list() {}
  @Post() create() {}
  @Get("recent") recent() {}
  @Get(":id") show(@Param("id", ParseIntPipe) id: number) {}
  @Put(":id") update(@Param("id", ParseIntPipe) id: number) {}
  @Post(":id/cancel") cancel(@Param("id", ParseIntPipe) id: number) {}
  @Get(":id/invoice") invoice(@Param("id", ParseIntPipe) id: number) {}
}
@Controller("users") export class UsersController {
  @Get("me") me() {}
  @Get("search") search() {}
  @Get("name/:name") named(@Param("name") name: string) {}
  @Get(":id") show(@Param("id") id: string) {}
  @Get(":id/friends") friends(@Param("id") id: string) {}
  @Patch(":id") update(@Param("id") id: string) {}
  @Delete(":id") remove(@Param("id", ParseUUIDPipe) id: string) {}
  @Delete("reset") reset() {}
}`;

/** A Nest server in `folder`. `setUp` is what its bootstrap does with `app`. */
export function server(
  folder = "server",
  setUp = 'app.setGlobalPrefix("api");',
  imports = "",
): Files {
  return {
    [`${folder}/package.json`]: JSON.stringify({ name: folder, type: "module" }),
    [`${folder}/tsconfig.json`]: JSON.stringify({
      compilerOptions: { ...DECORATORS, module: "nodenext", target: "es2022" },
      include: ["src"],
    }),
    [`${folder}/src/controllers.ts`]: CONTROLLERS,
    [`${folder}/src/app.module.ts`]: `import { Module } from "@nestjs/common";
      import { OrdersController, UsersController } from "./controllers.js";
      ${imports && `import { ${imports} } from "./private/index.js";`}
      @Module({ imports: [${imports}], controllers: [OrdersController, UsersController] }) export class AppModule {}`,
    [`${folder}/src/main.ts`]: `import { NestFactory } from "@nestjs/core";
      import { AppModule } from "./app.module.js";
      const app = await NestFactory.create(AppModule);
      ${setUp}
      await app.listen(process.env.PORT ?? 3000);`,
  };
}

/** A package of its own for each case, so that no case votes in another. */
export function packages(cases: Record<string, Files>): Files {
  return Object.fromEntries(
    Object.values(cases).flatMap((files, index) =>
      Object.entries({ "package.json": "{}", ...files }).map(([name, text]) => [
        `case${String(index)}/${name}`,
        text,
      ]),
    ),
  );
}

/** ESLint with each kind of file under its usual parser, and no types. */
export function linter(project: TestProject, settings: Settings, parserOptions = {}) {
  return new ESLint({
    cwd: project.directory,
    overrideConfigFile: true,
    overrideConfig: [
      {
        files: ["**/*.ts", "**/*.tsx"],
        languageOptions: { parser: tseslint.parser, parserOptions },
      },
      { files: ["**/*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
      {
        files: ["**/*.vue"],
        languageOptions: { parser: vueParser, parserOptions: { parser: tseslint.parser } },
      },
      plugin.configs.requests,
      { settings: { "safe-url": settings } },
    ],
  });
}

export async function lint(
  project: TestProject,
  settings: Settings,
  files: string[],
  parserOptions = {},
) {
  const results = await linter(project, settings, parserOptions).lintFiles(files);
  return new Map<string, Linter.LintMessage[]>(
    results.map(({ filePath, messages }) => [relative(project.directory, filePath), messages]),
  );
}

/** The reports on some files, and those that their `//! messageId` comments ask for, both by line. */
export function compare(
  project: TestProject,
  reports: Map<string, Linter.LintMessage[]>,
  start: string,
) {
  const own = [...reports].filter(([file]) => file.startsWith(start));
  if (!own.length) throw new Error(`Nothing in ${start} was linted.`);
  const linesOf = (file: string) =>
    project
      .read(file)
      .split("\n")
      .map((line) => line.trim());
  return {
    actual: own.flatMap(([file, messages]) =>
      messages.map(({ line, messageId, message }) => [
        messageId ?? message,
        linesOf(file)[line - 1],
      ]),
    ),
    expected: own.flatMap(([file]) =>
      linesOf(file).flatMap((line) => {
        const messageId = /\/\/! (\w+)/.exec(line)?.[1];
        return messageId ? [[messageId, line]] : [];
      }),
    ),
  };
}
