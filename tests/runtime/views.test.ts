import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  Controller,
  Get,
  type INestApplication,
  Logger,
  Module,
  Param,
  Query,
  Res,
} from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import type { NestExpressApplication } from "@nestjs/platform-express";
import { FastifyAdapter, type NestFastifyApplication } from "@nestjs/platform-fastify";
import ejs from "ejs";
import { Eta } from "eta";
import { engine } from "express-handlebars";
import Handlebars from "handlebars";
import hbs from "hbs";
import { Parser } from "htmlparser2";
import { Liquid } from "liquidjs";
import nunjucks from "nunjucks";
import pug from "pug";
import { afterAll, describe, expect, it } from "vitest";
import { createUrlHelper as createPlainHelper } from "../../src/runtime/index.js";
import {
  type ViewHelper,
  createUrlHelper,
  createViewHelper,
} from "../../src/runtime/nest/index.js";
import { urlErrorOf } from "../support/errors.js";
import { UsersController as PlainController } from "./controllers.js";

Logger.overrideLogger(false);

const ID = `a' onclick='x" <b>&amp; \`é/?`;
const QUERY = { tab: "it's", copy_id: "1", lt: "2" };

/** Each page has the same link four times: escaped and raw, in both kinds of quotes. */
function page(escaped: string, raw: string) {
  return [escaped, raw].map((call) => `<a href="${call}"></a><a href='${call}'></a>`).join("");
}
const CALL = 'url.action("Show", "Users", { id: id, tab: tab, copy_id: 1, lt: 2, no: null })';
const HELPER = 'url "show" "Users" id=id tab=tab copy_id=1 lt=2 none=missing';
const FILTER = '"show" | url: "Users", id: id, tab: tab, copy_id: 1, lt: 2, none: nil';
const TEMPLATES = {
  hbs: page(`{{${HELPER}}}`, `{{{${HELPER}}}}`),
  ejs: page(`<%= ${CALL} %>`, `<%- ${CALL} %>`),
  eta: "<% const { id, tab } = it %>" + page(`<%= it.${CALL} %>`, `<%~ it.${CALL} %>`),
  liquid: page(`{{ ${FILTER} | escape }}`, `{{ ${FILTER} }}`),
  njk: `{% macro links(id, tab) %}${page(`{{ ${CALL} }}`, '{{ url.action("show", "Users", id=id, tab=tab, copy_id=1, lt=2) | safe }}')}{% endmacro %}{{ links(id, tab) }}`,
  pug: `a(href=${CALL})\na(href!=${CALL})\n<a href='#{${CALL}}'></a>\n<a href='!{${CALL}}'></a>`,
};
const views = mkdtempSync(join(tmpdir(), "views-"));
for (const [extension, text] of Object.entries(TEMPLATES)) {
  writeFileSync(join(views, `page.${extension}`), text);
}
afterAll(() => {
  rmSync(views, { recursive: true });
});

type Render = (view: string, data: object) => unknown;

@Controller("users")
class UsersController {
  @Get("page")
  page(@Query("view") view: string, @Res() response: { view?: Render; render: Render }) {
    (response.view ?? response.render).call(response, view, { id: ID, tab: QUERY.tab });
  }
  @Get(":id")
  show(@Param("id") id: string, @Query() query: object) {
    return { id, ...query };
  }
}
@Module({ controllers: [UsersController] })
class AppModule {}

type Setups<App> = [name: string, extension: string, (app: App, url: ViewHelper) => unknown][];

const ON_EXPRESS: Setups<NestExpressApplication> = [
  [
    "hbs",
    "hbs",
    (_, url) => {
      hbs.registerHelper("url", url);
    },
  ],
  [
    "express-handlebars",
    "hbs",
    (app, url) => app.engine("hbs", engine({ defaultLayout: false, helpers: { url } })),
  ],
  ["EJS", "ejs", (app, url) => app.setLocal("url", url)],
  ["Pug", "pug", (app, url) => app.setLocal("url", url)],
  [
    "Eta",
    "eta",
    (app, url) =>
      app
        .setLocal("url", url)
        .engine("eta", (_: string, data: object, done: (error: null, html: string) => void) => {
          done(null, new Eta({ views }).render("page", data));
        }),
  ],
  [
    "Nunjucks",
    "njk",
    (app, url) =>
      nunjucks
        .configure(views, { express: app.getHttpAdapter().getInstance() })
        .addGlobal("url", url),
  ],
  [
    "Liquid",
    "liquid",
    (app, url) => {
      const liquid = new Liquid();
      liquid.registerFilter("url", url);
      app.engine("liquid", liquid.express());
    },
  ],
];

function viewEngine(options: (url: ViewHelper) => object) {
  return (app: NestFastifyApplication, url: ViewHelper) =>
    app.setViewEngine({ engine: {}, root: views, ...options(url) });
}

const ON_FASTIFY: Setups<NestFastifyApplication> = [
  [
    "Handlebars",
    "hbs",
    viewEngine((url) => {
      const handlebars = Handlebars.create();
      handlebars.registerHelper("url", url);
      return { engine: { handlebars } };
    }),
  ],
  ["EJS", "ejs", viewEngine((url) => ({ engine: { ejs }, defaultContext: { url } }))],
  ["Pug", "pug", viewEngine((url) => ({ engine: { pug }, defaultContext: { url } }))],
  ["Eta", "eta", viewEngine((url) => ({ engine: { eta: new Eta() }, defaultContext: { url } }))],
  [
    "Nunjucks",
    "njk",
    viewEngine((url) => ({
      engine: { nunjucks },
      options: { onConfigure: (env: nunjucks.Environment) => env.addGlobal("url", url) },
    })),
  ],
  [
    "Liquid",
    "liquid",
    viewEngine((url) => {
      const liquid = new Liquid({ root: views });
      liquid.registerFilter("url", url);
      return { engine: { liquid } };
    }),
  ],
];

/** The attributes of each element, as a browser reads them. */
function attributesOf(html: string) {
  const found: Record<string, string>[] = [];
  new Parser({ onopentag: (_, attributes) => found.push(attributes) }).end(html);
  return found;
}

async function followLinks<App extends INestApplication>(
  app: App,
  adapter: "express" | "fastify",
  extension: string,
  register: (app: App, url: ViewHelper) => unknown,
) {
  const url = createUrlHelper({ adapter, globalPrefix: "api" });
  register(app, createViewHelper(url));
  url.connect(app.setGlobalPrefix("api"));
  await app.listen(0, "127.0.0.1");
  try {
    const origin = await app.getUrl();
    const get = (path = "") => fetch(origin + path, { headers: { connection: "close" } });
    const links = attributesOf(await (await get(`/api/users/page?view=page.${extension}`)).text());
    expect(links.map((link) => Object.keys(link))).toEqual(Array(4).fill(["href"]));
    for (const { href } of links) {
      expect(await (await get(href)).text()).toBe(JSON.stringify({ id: ID, ...QUERY }));
    }
  } finally {
    await app.close();
  }
}

it.each(ON_EXPRESS)("gives links that arrive, with %s on Express", async (_, extension, setup) => {
  const app = await NestFactory.create<NestExpressApplication>(AppModule);
  await followLinks(app.setBaseViewsDir(views), "express", extension, setup);
});

it.each(ON_FASTIFY)("gives links that arrive, with %s on Fastify", async (_, extension, setup) => {
  const app = await NestFactory.create<NestFastifyApplication>(AppModule, new FastifyAdapter());
  await followLinks(app, "fastify", extension, setup);
});

describe("on the plain helper", () => {
  const url = createViewHelper(
    createPlainHelper({ controllers: [PlainController], origin: "https://example.com" }),
  );
  const helpers = { url, absoluteUrl: url.absolute };
  const render = (source: string, data = {}) => Handlebars.compile(source)(data, { helpers });

  it.each([
    ['{{absoluteUrl "show" "Users" id=1}}', "https://example.com/users/show/1"],
    ['{{{url "show" "Users" values options tab="a"}}}', "/users/show/1?tab=a#top"],
    ['{{#with (url "index" "Users")}}{{this}}{{/with}}', "/users"],
    ["{{#each items}}{{url}},{{/each}}", "/a&lt;,,"],
  ])("renders %s", (source, expected) => {
    const data = { values: { id: 1 }, options: { fragment: "top" }, items: [{ url: "/a<" }, {}] };
    expect(render(source, data)).toBe(expected);
  });

  it("writes a link, and takes an array for no keyword outside Liquid", () => {
    expect(url.link("show", "Users", { id: 1 }, { text: "<" })).toBe(
      '<a href="/users/show/1">&lt;</a>',
    );
    expect(url("show", "Users", ["a", "b"])).toBe("/users/show/a?tab=b");
  });

  it("keeps a key that starts like a character reference, and changes no other", () => {
    const keys = [
      "a",
      "reg_no",
      "not-before",
      "AMP.x",
      "eacute_",
      "copy",
      "copyright",
      "page_size",
    ];
    const values = Object.fromEntries(keys.map((key) => [key, 1]));
    const [{ href = "" } = {}] = attributesOf(`<a href="${url("index", "Users", values)}">`);
    expect([...new URL(href, "https://example.com").searchParams.keys()]).toEqual(keys);
    expect(href).toMatch(/&copy=1&copyright=1&page_size=1$/);
  });

  it("says what is wrong with a call", () => {
    expect(urlErrorOf(() => render('{{url show "Users"}}')).message).toContain("quotes missing");
    expect(urlErrorOf(() => render('{{url "shwo" "Users"}}')).code).toBe("UNKNOWN_ACTION");
    expect(urlErrorOf(() => createViewHelper(undefined as never)).code).toBe("INVALID_OPTION");
  });
});
