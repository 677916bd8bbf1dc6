// Times one URL with two path and two query values: each form on each helper, against other ways
// to build it. Prints the rows of a table as JSON.
import { Controller, Get, Logger, Module, Param, Query } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { UrlGeneratorModule, UrlGeneratorService } from "nestjs-url-generator";
import { compile } from "path-to-regexp";
import { createUrlHelper } from "safe-url-runtime";
import { UrlHelper, UrlModule, createUrlHelper as createNestHelper } from "safe-url-runtime/nest";
import { medians } from "./median.js";

type Build = (id: number, slug: string, tab: string, page: number) => string;

/** A helper's time for a URL, as a multiple of a template literal's. */
export interface UrlFigure {
  readonly measure: string;
  readonly ratio: number;
  readonly target?: number | undefined;
  readonly detail: string;
}

const ROUTE = "/users/:id/posts/:slug";

class PlainController {
  static routing = { actions: { post: { path: ROUTE } } };
  post(id: number, slug: string, tab: string, page: number): unknown {
    return [id, slug, tab, page];
  }
}

@Controller("users")
class NestController {
  @Get(":id/posts/:slug")
  post(
    @Param("id") id: number,
    @Param("slug") slug: string,
    @Query("tab") tab: string,
    @Query("page") page: number,
  ): unknown {
    return [id, slug, tab, page];
  }
}

@Module({
  imports: [UrlModule.forRoot(), UrlGeneratorModule.forRoot({ appUrl: "http://x" })],
  controllers: [NestController],
})
class AppModule {}

const CALLS = 10_000;
const ROUNDS = 41;

/** Ids do not repeat, so that V8's cache of numbers as text helps no one. */
let nextId = 0;

/** Nanoseconds of CPU time a URL. */
function time(build: Build, texts: readonly string[], calls: number): number {
  let checksum = 0;
  const start = process.cpuUsage();
  for (const end = nextId + calls; nextId < end; nextId++) {
    const index = nextId;
    // Reading a character makes V8 join the string, as sending it would.
    checksum += build(
      index,
      texts[index & 3] ?? "",
      texts[(index + 1) & 3] ?? "",
      index & 63,
    ).charCodeAt(9);
  }
  const { user, system } = process.cpuUsage(start);
  if (!checksum) throw new Error("No URL was built.");
  return ((user + system) * 1e3) / calls;
}

Logger.overrideLogger(false);
const app = await (await NestFactory.create(AppModule)).init();
const plain = createUrlHelper({ controllers: [PlainController] });
const nest = createNestHelper();
nest.connect(app);
const lazy = createNestHelper(() => ({ globalPrefix: "", exclude: ["health"] }));
const injected = app.get(UrlHelper);
const generator = app.get(UrlGeneratorService);
const toPath = compile(ROUTE);
const controllerMethod = Reflect.get(NestController.prototype, "post");

const template: Build = (id, slug, tab, page) =>
  `/users/${encodeURIComponent(id)}/posts/${encodeURIComponent(slug)}?tab=${encodeURIComponent(tab)}&page=${encodeURIComponent(page)}`;

// Each is written out, as a shared call site would be slower than any in an app.
const builds: Record<string, Build> = {
  "plain, call": (id, slug, tab, page) =>
    plain.action(PlainController, (c) => c.post(id, slug, tab, page)),
  "plain, named": (id, slug, tab, page) =>
    plain.action(PlainController, (c) => c.post, { id, slug, tab, page }),
  "plain, strings": (id, slug, tab, page) => plain.action("Post", "Plain", { id, slug, tab, page }),
  "Nest, call": (id, slug, tab, page) =>
    nest.action(NestController, (c) => c.post(id, slug, tab, page)),
  "Nest, named": (id, slug, tab, page) =>
    nest.action(NestController, (c) => c.post, { id, slug, tab, page }),
  "Nest, strings": (id, slug, tab, page) => nest.action("Post", "Nest", { id, slug, tab, page }),
  "Nest, route": (id, slug, tab, page) =>
    nest.action<NestController>(ROUTE, (c) => c.post, { id, slug, tab, page }),
  "injected, call": (id, slug, tab, page) =>
    injected.action(NestController, (c) => c.post(id, slug, tab, page)),
  "injected, named": (id, slug, tab, page) =>
    injected.action(NestController, (c) => c.post, { id, slug, tab, page }),
  "injected, strings": (id, slug, tab, page) =>
    injected.action("Post", "Nest", { id, slug, tab, page }),
  "injected, route": (id, slug, tab, page) =>
    injected.action<NestController>(ROUTE, (c) => c.post, { id, slug, tab, page }),
  "Nest, named out of order": (id, slug, tab, page) =>
    nest.action(NestController, (c) => c.post, { page, tab, slug, id }),
  "Nest, options from a function": (id, slug, tab, page) =>
    lazy.action(NestController, (c) => c.post(id, slug, tab, page)),
  "path-to-regexp's compile": (id, slug, tab, page) =>
    `${toPath({ id: String(id), slug })}?${new URLSearchParams({ tab, page: String(page) }).toString()}`,
  "nestjs-url-generator": (id, slug, tab, page) =>
    generator.generateUrlFromController({
      controller: NestController,
      controllerMethod,
      params: { id: String(id), slug },
      query: { tab, page },
    }),
};

for (const [name, build] of Object.entries({ template, ...builds })) {
  if (!build(1, "a", "b", 2).endsWith("/users/1/posts/a?tab=b&page=2")) {
    throw new Error(`${name} builds another URL.`);
  }
}

function targetOf(name: string): number | undefined {
  if (name.endsWith(", call")) return 1;
  return /, (named|strings|route)$/.test(name) ? 1.3 : undefined;
}

/** Each short round times a builder and the template back to back, so that a slow spell hits both. */
function measure(values: string, texts: readonly string[]): UrlFigure[] {
  return Object.entries(builds).map(([name, build]) => {
    const rounds = Array.from({ length: ROUNDS }, () => {
      const own = time(build, texts, targetOf(name) ? CALLS : CALLS / 4);
      const base = time(template, texts, CALLS);
      return { own, base, ratio: own / base };
    });
    const { own, base, ratio } = medians(rounds);
    return {
      measure: `URL, ${values}: ${name} / template`,
      ratio,
      target: targetOf(name),
      detail: `${own.toFixed(0)} / ${base.toFixed(0)} ns`,
    };
  });
}

// The helpers share code, so all run before any is timed, as in an app that uses several forms.
for (const build of [template, ...Object.values(builds)]) {
  time(build, ["a", "b c", "é", "d"], CALLS);
}

console.log(
  JSON.stringify([
    ...measure("plain values", ["hello-world", "comments", "release-notes", "likes"]),
    ...measure("to be encoded", ["hello world", "a&b", "größe", "5%"]),
  ]),
);
await app.close();
