// Writes one feature: its controller, service, guards, functions, module and unit test.
import type { Files } from "../../support/project.js";
import type { App, Feature, Link } from "./app.js";
import type { Code, Slot } from "./places.js";

export const ORIGIN = "https://app.example";

const NEST_NAMES =
  "Controller Get Headers Injectable Module Param ParseIntPipe Query Redirect Req Res UseGuards VERSION_NEUTRAL VersioningType".split(
    " ",
  );
const PROBE_NAMES = ["BASE_URL", "Back", "attempt", "input", "note", "print", "reply"];

/** A file with the imports that its code uses, since unused ones are errors. */
export function withImports(code: string, toRoot: string, imports: readonly string[] = []) {
  const uses = (name: string) => new RegExp(`(?<![\\w."/])${name}\\b`).test(code);
  const from = (names: readonly string[], module: string, keyword = "import") => {
    const used = names.filter(uses);
    return used.length ? [`${keyword} { ${used.join(", ")} } from "${module}";`] : [];
  };
  return [
    ...from(NEST_NAMES, "@nestjs/common"),
    ...from(["ExecutionContext"], "@nestjs/common", "import type"),
    ...imports.filter((line) => uses(/(\w+)(?: \})? from/.exec(line)?.[1] ?? "")),
    ...from(PROBE_NAMES, `${toRoot}/probe.js`),
    ...from(["Reply"], `${toRoot}/probe.js`, "import type"),
    "",
    code,
    "",
  ].join("\n");
}

export function importOf(
  { name, title }: Feature,
  part: string,
  toRoot: string,
  keyword = "import",
) {
  return `${keyword} { ${title}${part} } from "${toRoot}/${name}/${name}.${part.toLowerCase()}.js";`;
}

function codeOf({ key, value, place, from, base }: Link): Code {
  const [name = "", type = ""] = value.given ?? [];
  // An expression has no scope of its own, so its value is a field or a constant of the module.
  const local = place.holds === "expression" ? `${key}_${name}` : name;
  const isField = place.holds === "expression" && place.runs === "startup";
  const fill = (text: string) => text.replaceAll("$$", isField ? `this.${local}` : local);
  const text = fill((place.isAbsolute ? "${BASE_URL}" : "") + base + value.path);
  const url = text.includes("${") ? `\`${text}\`` : `"${text}"`;
  return {
    key,
    service: `${from.title}Service`,
    url,
    setup: fill(value.setup ?? ""),
    send: fill(value.use ?? "res.redirect(URL);")
      .replace("URL", () => url)
      .replace("redirect", place.isAbsolute ? "send" : "redirect"),
    constant: name && `${isField ? "readonly" : "const"} ${local} = input<${type}>("${key}");`,
    parameter: name && `${name}: ${type}`,
    argument: name && `input("${key}")`,
    route: `go/${key}${value.request?.[1] ?? ""}`,
    bound: value.request?.[0] ?? "",
  };
}

/** The code that links add to a slot. A comment with the link's key starts each part. */
export function slotOf(links: readonly Link[], slot: Slot) {
  return links
    .flatMap((link) => {
      const code = link.place.write(codeOf(link))[slot];
      return code ? `// ${link.key}\n${code}\n// end` : [];
    })
    .join("\n");
}

/** A constructor that keeps its one dependency. */
export function constructorOf({ isErasable }: App, type: string | undefined, body = "") {
  if (!type) return body && `constructor() {\n${body}\n}`;
  return isErasable
    ? `readonly used: ${type};\nconstructor(used: ${type}) {\nthis.used = used;\n${body}\n}`
    : `constructor(readonly used: ${type}) {\n${body}\n}`;
}

function wildcardOf({ isFastify, major }: App) {
  if (isFastify) return { route: "*", key: "*", type: "string" };
  return major === "10"
    ? { route: "*", key: "0", type: "string" }
    : { route: "*path", key: "path", type: "string[]" };
}

function controllerOf(app: App, { name, title, version }: Feature, slot: (slot: Slot) => string) {
  const versions = version === "neutral" ? "VERSION_NEUTRAL" : JSON.stringify(version);
  const wildcard = wildcardOf(app);
  return `${slot("controllerTop")}
@Controller(${version ? `{ path: "${name}", version: ${versions} }` : `"${name}"`})
export class ${title}Controller {
${constructorOf(app, `${title}Service`)}
${slot("controller")}
@Get() list(@Query("page") page?: number, @Query("q") q?: string) { return { page, q }; }
@Get("me") me() { return "me"; }
@Get("files/${wildcard.route}") file(@Param("${wildcard.key}") path: ${wildcard.type}) { return { path }; }
@Get(":id") show(@Req() _request: unknown, @Param("id") id: string, @Query("tab") tab?: string) { return { id, tab }; }
@Get(":id/edit") edit(@Param("id", ParseIntPipe) id: number) { return { id }; }
}
${slot("controllerEnd")}`;
}

/** A feature and those whose services its own needs. */
function chainOf(feature: Feature | undefined): Feature[] {
  return feature ? [feature, ...chainOf(feature.previous)] : [];
}

function unitTestOf({ major }: App, feature: Feature, calls: string) {
  const { title } = feature;
  const services = chainOf(feature).map((own) => `${own.title}Service`);
  const build =
    major === "11"
      ? `const testing = await Test.createTestingModule({ controllers: [${title}Controller], providers: [${services.join(", ")}] }).compile();
const controller = testing.get(${title}Controller);`
      : `const controller = new ${title}Controller(${services.reduceRight((inner, type) => `new ${type}(${inner})`, "")});`;
  return withImports(
    `async function test() {\n${build}\n${calls}\nnew ${title}Calls(controller.used);\nprint();\n}\nvoid test();`,
    "..",
    [
      'import { Test } from "@nestjs/testing";',
      importOf(feature, "Controller", ".."),
      ...chainOf(feature).map((own) => importOf(own, "Service", "..")),
      `import { ${title}Calls } from "./exercise.js";`,
    ],
  );
}

export function featureFiles(app: App, feature: Feature): Files {
  const { name, title, previous, hasAliasImport } = feature;
  const links = app.links.filter(({ from }) => from === feature);
  const slot = (part: Slot) => slotOf(links, part);
  const file = (part: string) => `src/${name}/${name}.${part}.ts`;
  const ownImport = (part: string) =>
    `import { ${title}${part} } from "./${name}.${part.toLowerCase()}.js";`;
  return {
    [file("controller")]: withImports(controllerOf(app, feature, slot), "..", [
      ownImport("Service"),
      `import * as guards from "./${name}.guards.js";`,
    ]),
    [file("service")]: withImports(
      `${hasAliasImport ? `export type Owner = ${title}Controller;` : ""}
${slot("serviceTop")}
@Injectable()
export class ${title}Service {
${constructorOf(app, previous && `${previous.title}Service`, slot("inConstructor"))}
onModuleInit() {\n${slot("onInit")}\n}
${slot("service")}
}`,
      "..",
      [
        importOf(feature, "Controller", "src", "import type"),
        ...(previous ? [importOf(previous, "Service", "..")] : []),
      ],
    ),
    [file("guards")]: withImports(slot("guards") || "export {};", ".."),
    [file("functions")]: withImports(slot("functions") || "export {};", ".."),
    [file("module")]: withImports(
      `@Module({
imports: [${previous ? `${previous.title}Module` : ""}],
controllers: [${title}Controller],
providers: [${title}Service,\n${slot("providers")}\n],
exports: [${title}Service],
})
export class ${title}Module {}`,
      "..",
      [
        ownImport("Controller"),
        ownImport("Service"),
        ...(previous ? [importOf(previous, "Module", "..")] : []),
      ],
    ),
    [`src/${name}/exercise.ts`]: withImports(
      `export class ${title}Calls { constructor(service: ${title}Service) {\n${slot("exercise")}\n} }`,
      "..",
      [
        importOf(feature, "Service", "..", "import type"),
        `import * as functions from "./${name}.functions.js";`,
      ],
    ),
    ...(feature.hasUnitTest && { [file("spec")]: unitTestOf(app, feature, slot("unitTest")) }),
  };
}
