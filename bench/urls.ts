// Times one URL with two path and two query values, against other ways to build it.
import { Controller, Get, Logger, Module, Param, Query } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { UrlGeneratorModule, UrlGeneratorService } from "nestjs-url-generator";
import { compile } from "path-to-regexp";
import { createUrlHelper } from "safe-url-runtime";
import { UrlHelper, UrlModule } from "safe-url-runtime/nest";
import { medians } from "./median.js";

type Build = (id: number, slug: string, tab: string, page: number) => string;

class PlainController {
  static routing = { actions: { post: { path: "/users/:id/posts/:slug" } } };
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

const CALLS = 200_000;
const ROUNDS = 15;

/** Nanoseconds a URL. */
function time(build: Build, texts: readonly string[], calls: number): number {
  let checksum = 0;
  const start = performance.now();
  for (let index = 0; index < calls; index++) {
    // Reading a character makes V8 join the string, as sending it would.
    checksum += build(
      index,
      texts[index & 3] ?? "",
      texts[(index + 1) & 3] ?? "",
      index & 63,
    ).charCodeAt(9);
  }
  if (!checksum) throw new Error("No URL was built.");
  return ((performance.now() - start) * 1e6) / calls;
}

Logger.overrideLogger(false);
const app = await (await NestFactory.create(AppModule)).init();
const plain = createUrlHelper();
const nest = app.get(UrlHelper);
const generator = app.get(UrlGeneratorService);
const toPath = compile("/users/:id/posts/:slug");
const controllerMethod = Reflect.get(NestController.prototype, "post");

const builds: Record<string, Build> = {
  plain: (id, slug, tab, page) => plain.action(PlainController, (c) => c.post(id, slug, tab, page)),
  nest: (id, slug, tab, page) => nest.action(NestController, (c) => c.post(id, slug, tab, page)),
  template: (id, slug, tab, page) =>
    `/users/${encodeURIComponent(id)}/posts/${encodeURIComponent(slug)}?tab=${encodeURIComponent(tab)}&page=${encodeURIComponent(page)}`,
  compile: (id, slug, tab, page) =>
    `${toPath({ id: String(id), slug })}?${new URLSearchParams({ tab, page: String(page) }).toString()}`,
  generator: (id, slug, tab, page) =>
    generator.generateUrlFromController({
      controller: NestController,
      controllerMethod,
      params: { id: String(id), slug },
      query: { tab, page },
    }),
};

for (const [name, build] of Object.entries(builds)) {
  if (!build(1, "a", "b", 2).endsWith("/users/1/posts/a?tab=b&page=2")) {
    throw new Error(`${name} builds another URL.`);
  }
}

/** Rounds alternate between the builders, so that a slow spell hits them all. */
function measure(texts: readonly string[]): Record<string, number> {
  const round = (): Record<string, number> =>
    Object.fromEntries(
      Object.entries(builds).map(([name, build]) => [
        name,
        time(build, texts, name === "generator" ? CALLS / 10 : CALLS),
      ]),
    );
  return medians(Array.from({ length: ROUNDS }, round));
}

console.log(
  JSON.stringify({
    "plain values": measure(["hello-world", "comments", "release-notes", "likes"]),
    "values that need encoding": measure(["hello world", "a&b", "größe", "5%"]),
  }),
);
await app.close();
