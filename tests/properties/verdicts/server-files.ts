// The source of a server. Each handler and each file answers with its own name.
import type { Files } from "../../support/project.js";
import { type Controller, EXCLUDED, type Server, pathFrom } from "./server.js";

/** The file that `ServeStaticModule` answers unknown paths with. */
export const FALLBACK = "index.html";

const COMMON =
  'import { Controller, Delete, Get, Module, Param, ParseIntPipe, Patch, Post, Put, Query, Redirect, Render, Res, VERSION_NEUTRAL } from "@nestjs/common";';

const PUBLIC = 'join(__dirname, "..", "public")';
const VIEWS = 'join(__dirname, "..", "views")';

const OVERRIDES = {
  none: "",
  query: 'app.use(methodOverride("_method"));',
  header: 'app.use(methodOverride("X-HTTP-Method-Override"));',
  field: "app.use(urlencoded()); app.use(methodOverride((req) => req.body?._method));",
};

const VERSIONINGS = {
  none: "",
  uri: "app.enableVersioning({ type: VersioningType.URI });",
  "uri with a default": 'app.enableVersioning({ type: VersioningType.URI, defaultVersion: "1" });',
};

type Text = string | false | undefined;

const lines = (...all: Text[]) => `${all.filter(Boolean).join("\n")}\n`;
const list = (...all: Text[]) => all.filter(Boolean).join(", ");

export function titled(word: string) {
  return word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
}

function controllerFile({ name, path, version, actions, hasPipe }: Controller) {
  const versions = version && (version === "neutral" ? "VERSION_NEUTRAL" : `"${version}"`);
  const handlers = actions.map((action) => {
    const id = hasPipe ? '@Param("id", ParseIntPipe) id: number' : '@Param("id") id: string';
    const parameters = list(action.path.includes(":id") && id, "@Param() values: object");
    return `  @${titled(action.verb)}("${action.path}") ${action.name}(${parameters}) { return { by: "${name}.${action.name}", values }; }`;
  });
  return lines(
    COMMON,
    `@Controller(${versions ? `{ path: "${path}", version: ${versions} }` : `"${path}"`})`,
    `export class ${titled(name)}Controller {`,
    ...handlers,
    "}",
    `@Module({ controllers: [${titled(name)}Controller] })`,
    `export class ${titled(name)}Module {}`,
  );
}

function staticModule({ assets, prefix, isFastify }: Server) {
  const options = list(...assets.options, assets.fallsThrough && "fallthrough: true");
  const excluded = `exclude: ["/${prefix}/${isFastify ? "*" : "{*rest}"}"]`;
  return `ServeStaticModule.forRoot({ ${list(
    `rootPath: ${PUBLIC}`,
    assets.prefix && `serveRoot: "${assets.prefix}"`,
    assets.excludesPrefix && prefix && excluded,
    options && `serveStaticOptions: { ${options} }`,
  )} })`;
}

function moduleFile(server: Server) {
  const { controllers, assets } = server;
  const mounts = controllers.map(
    ({ name, modulePath }) =>
      modulePath && `{ path: "${modulePath}", module: ${titled(name)}Module }`,
  );
  const imports = list(
    ...controllers.map(({ name }) => `${titled(name)}Module`),
    mounts.some(Boolean) && `RouterModule.register([${list(...mounts)}])`,
    assets.by === "the module" && staticModule(server),
  );
  return lines(
    'import { join } from "node:path";',
    'import { Module } from "@nestjs/common";',
    'import { RouterModule } from "@nestjs/core";',
    assets.by === "the module" && 'import { ServeStaticModule } from "@nestjs/serve-static";',
    'import { GoController } from "./go.controller";',
    ...controllers.map(({ name }) => `import { ${titled(name)}Module } from "./${name}";`),
    `@Module({ imports: [${imports}], controllers: [GoController] })`,
    "export class AppModule {}",
  );
}

function onExpress({ assets, engine, override }: Server) {
  const options = list(assets.prefix && `prefix: "${assets.prefix}"`, ...assets.options);
  return {
    imports: lines(
      'import type { NestExpressApplication } from "@nestjs/platform-express";',
      override !== "none" && 'import methodOverride from "method-override";',
      override === "field" && 'import { urlencoded } from "express";',
    ),
    start: lines(
      "const app = await NestFactory.create<NestExpressApplication>(AppModule, OPTIONS);",
      `app.setBaseViewsDir(${VIEWS});`,
      `app.setViewEngine("${engine}");`,
      OVERRIDES[override],
      assets.by === "the app" && `app.useStaticAssets(${PUBLIC}, { ${options} });`,
    ),
  };
}

function onFastify({ assets, engine, router }: Server) {
  const options = list(assets.prefix && `prefix: "${assets.prefix}/"`, ...assets.options);
  const adapter = `new FastifyAdapter(${router.length ? `{ routerOptions: { ${list(...router)} } }` : ""})`;
  const library = engine === "hbs" ? "handlebars" : engine;
  return {
    imports:
      'import { FastifyAdapter, type NestFastifyApplication } from "@nestjs/platform-fastify";',
    start: lines(
      `const app = await NestFactory.create<NestFastifyApplication>(AppModule, ${adapter}, OPTIONS);`,
      `app.setViewEngine({ engine: { ${library}: require("${library}") }, templates: ${VIEWS} });`,
      assets.by === "the app" && `app.useStaticAssets({ root: ${PUBLIC}, ${options} });`,
    ),
  };
}

function mainFile(server: Server) {
  const { prefix, swagger, hasExclude, controllers } = server;
  const { imports, start } = (server.isFastify ? onFastify : onExpress)(server);
  const excluded = controllers
    .filter(({ name }) => hasExclude && name === EXCLUDED)
    .map(({ modulePath, path }) => pathFrom(modulePath, path).slice(1))
    .map((path) => `{ exclude: ["${path}", "${path}/{*rest}"] }`);
  const document = "SwaggerModule.createDocument(app, new DocumentBuilder().build())";
  return lines(
    'import { join } from "node:path";',
    'import { VersioningType } from "@nestjs/common";',
    'import { NestFactory } from "@nestjs/core";',
    swagger !== "none" && 'import { DocumentBuilder, SwaggerModule } from "@nestjs/swagger";',
    imports,
    'import { AppModule } from "./app.module";',
    "const OPTIONS = { logger: false, abortOnError: false } as const;",
    "async function bootstrap() {",
    start,
    prefix && `app.setGlobalPrefix(${list(`"${prefix}"`, ...excluded)});`,
    VERSIONINGS[server.versioning],
    server.hasCors && "app.enableCors();",
    swagger !== "none" &&
      `SwaggerModule.setup(${list('"docs"', "app", document, swagger === "under the prefix" && "{ useGlobalPrefix: true }")});`,
    'await app.listen(process.env.PORT ?? 3000, "127.0.0.1");',
    "}",
    "export const started = bootstrap();",
  );
}

function publicFiles({ assets: { by, files, isFrontEnd } }: Server): Files {
  const all = { none: [], "the app": files, "the module": [...files, FALLBACK] }[by];
  const script = isFrontEnd ? '<script>history.pushState({}, "")</script>' : "";
  return Object.fromEntries(
    all.map((file) => [`public/${file}`, `file ${file} ${file === FALLBACK ? script : ""}`]),
  );
}

/** `handlers` are members of the controller at `go`, and `markup` is the view that `go/page` renders. */
export function serverFiles(server: Server, handlers: string[], markup: string[]): Files {
  const { engine, isFastify, controllers } = server;
  const platform = `@nestjs/platform-${isFastify ? "fastify" : "express"}`;
  const dependencies = { "@nestjs/core": "^11", "@nestjs/serve-static": "^5", [platform]: "^11" };
  return {
    "package.json": JSON.stringify({ dependencies }),
    "src/main.ts": mainFile(server),
    "src/app.module.ts": moduleFile(server),
    "src/go.controller.ts": lines(
      COMMON,
      isFastify
        ? 'import type { FastifyReply as Response } from "fastify";'
        : 'import type { Response } from "express";',
      '@Controller("go")',
      "export class GoController {",
      `  @Get("page") @Render("page${isFastify ? `.${engine}` : ""}") page(@Query("id") id: string) { return { id }; }`,
      ...handlers,
      "}",
    ),
    [`views/page.${engine}`]: lines(...markup),
    ...Object.fromEntries(controllers.map((own) => [`src/${own.name}.ts`, controllerFile(own)])),
    ...publicFiles(server),
  };
}
