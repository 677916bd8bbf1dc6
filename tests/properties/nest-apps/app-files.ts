// Writes an app: its root module, its entry points and its helper.
import { ROOT, nestHome } from "../../support/paths.js";
import { DECORATORS, type Files, TestProject } from "../../support/project.js";
import { type App, EXCLUDED, type Feature, pathOf } from "./app.js";
import { constructorOf, featureFiles, importOf, slotOf, withImports } from "./feature-files.js";
import { PACKAGES, PROBE, rivals } from "./fixtures.js";

const QUIET = "{ logger: false, abortOnError: false }";

function inRoot({ features }: App, code: string, imports: readonly string[] = []) {
  return withImports(code, ".", [
    'import { NestFactory } from "@nestjs/core";',
    'import { FastifyAdapter } from "@nestjs/platform-fastify";',
    ...features.flatMap((feature) => [
      importOf(feature, "Service", "."),
      importOf(feature, "Module", "."),
      `import { ${feature.title}Calls } from "./${feature.name}/exercise.js";`,
    ]),
    ...imports,
  ]);
}

const APP_MODULE = 'import { AppModule } from "./app.module.js";';

function exercising(features: readonly Feature[]) {
  return features.map(({ title }) => `new ${title}Calls(app.get(${title}Service));`).join("\n");
}

function excludeOf({ features, major }: App) {
  const modulePath = features.find(({ name }) => name === EXCLUDED)?.modulePath ?? "";
  const path = `${modulePath}/${EXCLUDED}`.slice(1);
  return JSON.stringify([path, `${path}/${major === "10" ? "(.*)" : "{*rest}"}`]);
}

const PREFIX_FROM_ENVIRONMENT = 'process.env.APP_PREFIX ?? "api"';

const VERSIONING: Record<string, string | undefined> = {
  uri: "{ type: VersioningType.URI }",
  "uri with a default": '{ type: VersioningType.URI, defaultVersion: "1" }',
  header: '{ type: VersioningType.HEADER, header: "x-version" }',
};

function prefixCall(app: App) {
  return {
    none: "",
    fixed: 'app.setGlobalPrefix("api");',
    excluding: `app.setGlobalPrefix("api", { exclude: ${excludeOf(app)} });`,
    "from the environment": `app.setGlobalPrefix(${PREFIX_FROM_ENVIRONMENT});`,
    "by a package": "setup(app);",
  }[app.prefix];
}

function routerTable(features: readonly Feature[], parent?: Feature): string {
  const mountOf = (feature: Feature) => (feature.parent?.isMounted ? feature.parent : undefined);
  const entries = features
    .filter((feature) => feature.isMounted && mountOf(feature) === parent)
    .map(
      (feature) =>
        `{ path: "in-${feature.name}", module: ${feature.title}Module, children: ${routerTable(features, feature)} }`,
    );
  return `[${entries.join(", ")}]`;
}

function rootModule(app: App) {
  const { features, hasRouter, helper, hasCommand } = app;
  const last = features.at(-1)?.title ?? "";
  const imports = [
    ...(helper === "injected" ? ["UrlModule.forRoot()"] : []),
    ...features.map(({ title }) => `${title}Module`),
    "process.env.SSO ? SsoModule : PasswordModule",
    "RivalsModule",
    ...(hasRouter ? [`RouterModule.register(${routerTable(features)})`] : []),
  ];
  const command = `@Command({ name: "send" })
export class SendCommand {
${constructorOf(app, `${last}Service`)}
run() { new ${last}Calls(this.used); }
}`;
  return inRoot(
    app,
    `${hasCommand ? command : ""}
@Module({ imports: [${imports.join(", ")}], providers: [${hasCommand ? "SendCommand" : ""}] })
export class AppModule {}`,
    [
      'import { RouterModule } from "@nestjs/core";',
      'import { Command } from "nest-commander";',
      'import { UrlModule } from "safe-url-runtime/nest";',
      'import { PasswordModule, RivalsModule, SsoModule } from "./rivals.js";',
    ],
  );
}

function creation({ isFastify }: App) {
  return `const app = await NestFactory.create(AppModule, ${isFastify ? "new FastifyAdapter(), " : ""}${QUIET});`;
}

/** The HTTP app, which asks itself for each link that is a response. */
function main(app: App) {
  const versioning = VERSIONING[app.versioning];
  return inRoot(
    app,
    `async function main() {
${creation(app)}
${prefixCall(app)}
${versioning ? `app.enableVersioning(${versioning});` : ""}
${app.helper === "connected" ? "url.connect(app);" : ""}
await app.listen(0, "127.0.0.1");
const address = await app.getUrl();
for (const [key, path] of input<[string, string][]>("requests")) {
  const response = await fetch(address + path, { redirect: "manual", headers: { connection: "close", "x-version": "2" } });
  const { status } = response;
  const body = await response.text();
  note(key, status < 400 ? { status, url: response.headers.get("location") } : { status, error: body });
}
${exercising(app.features)}
${slotOf(app.links, "bootstrap")}
await app.close();
print();
}
void main();`,
    [
      APP_MODULE,
      'import { setup } from "company-platform";',
      ...(app.helper === "connected" ? ['import { url } from "./url.js";'] : []),
    ],
  );
}

function otherEntries(app: App): Files {
  const features = app.features.slice(1, 3);
  const script = (body: string) =>
    `async function main() {\n${body}\nawait app.close();\nprint();\n}\nvoid main();`;
  const worker = `@Module({ imports: [${features.map(({ title }) => `${title}Module`).join(", ")}] })
class WorkerModule {}
${script(`const app = await NestFactory.createApplicationContext(WorkerModule, ${QUIET});\n${exercising(features)}`)}`;
  return {
    ...(app.hasWorker && { "src/worker.ts": inRoot(app, worker) }),
    ...(app.hasSeeder && {
      "src/seed.ts": inRoot(app, script(`${creation(app)}\n${exercising(features)}`), [APP_MODULE]),
    }),
    ...(app.hasCommand && {
      "src/command.ts": inRoot(app, "void CommandFactory.run(AppModule).then(print);", [
        'import { CommandFactory } from "nest-commander";',
        APP_MODULE,
      ]),
    }),
  };
}

/** The helper's module, as a user would write it from the bootstrap. */
function helperModule(app: App) {
  const { prefix, versioning, isFastify, features } = app;
  const mounted = features.filter(({ modulePath }) => modulePath);
  const options = Object.entries({
    globalPrefix:
      prefix === "from the environment" ? PREFIX_FROM_ENVIRONMENT : prefix !== "none" && '"api"',
    exclude: prefix === "excluding" && excludeOf(app),
    versioning: VERSIONING[versioning],
    adapter: isFastify && '"fastify"',
    modulePaths:
      mounted.length > 0 &&
      `{ ${mounted.map(({ title, modulePath }) => `${title}Controller: "${modulePath}"`).join(", ")} }`,
  }).flatMap(([name, value]) => (value ? `${name}: ${value}` : []));
  return withImports(`export const url = createUrlHelper({ ${options.join(", ")} });`, ".", [
    'import { createUrlHelper } from "safe-url-runtime/nest";',
  ]);
}

function inputs(app: App) {
  const requests = app.links.flatMap((link) =>
    slotOf([link], "controller").includes("@Get(")
      ? [[link.key, `${pathOf(app, link.from)}/go/${link.key}${link.value.request?.[2] ?? ""}`]]
      : [],
  );
  const values = app.links.map(({ key, value }) => [key, value.given?.[2]] as const);
  return JSON.stringify({ ...Object.fromEntries(values), requests });
}

const HEADERS = [
  "",
  "#!/usr/bin/env node\n",
  "/* Copyright */\n\n",
  "\uFEFF",
  "#! /bin/node\n// Runs.\n",
];

/** Starts the source files with each header in turn. */
function withHeaders(files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).map(([name, text], index) => [
      name,
      name.startsWith("src/") ? (HEADERS[index % HEADERS.length] ?? "") + text : text,
    ]),
  );
}

/** The app on disk. `migrate` writes a helper's module itself, so `hasHelper` may be false. */
export function createProject(app: App, hasHelper: boolean) {
  const files: Files = {
    ...PACKAGES,
    "inputs.json": inputs(app),
    "src/probe.ts": PROBE,
    "src/rivals.ts": rivals(!app.isFastify, app.versioning === "header"),
    "src/app.module.ts": rootModule(app),
    "src/main.ts": main(app),
    ...otherEntries(app),
    ...(hasHelper && { "src/url.ts": helperModule(app) }),
    ...Object.fromEntries(app.features.flatMap((own) => Object.entries(featureFiles(app, own)))),
  };
  return new TestProject(withHeaders(files), {
    home: app.major === "11" ? ROOT : nestHome(app.major),
    type: app.isEsm ? "module" : "commonjs",
    compilerOptions: {
      ...DECORATORS,
      noUnusedLocals: true,
      verbatimModuleSyntax: app.isVerbatim,
      erasableSyntaxOnly: app.isErasable,
      paths: { "src/*": ["./src/*"] },
    },
  });
}
