import { readFileSync, writeFileSync } from "node:fs";
import htmlParser from "@html-eslint/parser";
import html from "@html-eslint/eslint-plugin";
import { ESLint, type Linter } from "eslint";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import { describe, expect, it } from "vitest";
import plugin from "../../src/index.js";
import { serversFor } from "../../src/catalog/servers/discovery.js";
import { findingsInView } from "../../src/views/findings.js";
import { MAX_VIEW_SIZE } from "../../src/views/view.js";
import { DECORATORS, type Files, TestProject, applyFix } from "../support/project.js";
import { SHOP } from "./shop.js";

const DEAD = '<a href="/users/1/profil">';
const create = (files: Files) => new TestProject(files, { compilerOptions: DECORATORS });

const project = create({
  ...SHOP,
  "pages/users/list.hbs": `{{> nav-bar}}${DEAD}`,
  "pages/partials/nav-bar.hbs": `{{> "icons/home"}}${DEAD}`,
  "pages/partials/icons/home.hbs": DEAD,
  "pages/layouts/main.hbs": DEAD,
  "pages/frame.hbs": DEAD,
  "src/shared/menu.hbs": DEAD,
  "src/shared/partials.module.ts": `import { Module } from "@nestjs/common";
    @Module({}) export class PartialsModule {
      onModuleInit() { hbs.registerPartial("menu", readFileSync(join(__dirname, "menu.hbs"), "utf8")); }
    }`,
  "pages/old.hbs": `{{> old-row}}${DEAD}`,
  "pages/partials/old-row.hbs": DEAD,
  "pages/partials/icon.hbs": '<img src="/icons{{iconUrl}}"><a href="{{back}}">',
  "pages/macros.njk":
    '{% macro tab(label, to) %}<a href="{{ to }}">{{ label }}</a>{% endmacro %}{{ card({ href: page.path }) }}',
  "pages/mounted.hbs":
    '<a href="{{root}}/users"><a href="{{root}}/users/1/profile"><img src="{{cdn}}/a.png">',
});

function eslint(config: Parameters<typeof defineConfig>, { directory } = project, fix = false) {
  const overrideConfig = defineConfig(...config);
  return new ESLint({ cwd: directory, overrideConfigFile: true, overrideConfig, fix });
}

const views = eslint([plugin.configs.recommended, plugin.configs.views]);

async function messagesOf(file: string, text = project.read(file), linter = views) {
  const [result] = await linter.lintText(text, { filePath: file });
  return result?.messages ?? [];
}

/** The underlined text of each report. */
async function reported(file: string, text = project.read(file), linter = views) {
  const lines = text.replace(/^\uFEFF/, "").split(/\r?\n/);
  return (await messagesOf(file, text, linter)).map(({ line, column, endColumn, message }) =>
    endColumn ? lines[line - 1]?.slice(column - 1, endColumn - 1) : message,
  );
}

describe("no-dead-url", () => {
  it.each([
    [
      '<a href="/users/{{id}}/profil">',
      /"\/users\/\$\{id\}\/profil".*nearest route is "\/users\/:id\/profile"/,
    ],
    ['<a href="/users/{{group}}/{{name}}/profil">', /profil"/],
    ['<a href="/about">', /No route serves "\/about"/],
    ['<a href="/users/1/ban">', /for GET.*POST "\/users\/:id\/ban"/],
    ['<form method="post" action="/users/1"></form>', /for POST/],
    ['<form method="post" action="/users/1/ban?_method=PUT"></form>', /for PUT/],
    ['<script>fetch("/users", { method: "DELETE" })</script>', /for DELETE/],
    ['<link href="/style.css">', /no file in the static folder "public"/],
  ])("reports %s", async (text, message) => {
    const messages = await messagesOf("pages/a.hbs", text);
    expect(messages.map((found) => found.message)).toEqual([expect.stringMatching(message)]);
  });

  it("is silent on what works, or cannot be known", async () => {
    const text = `<link href="/app.css?v={{version}}"><a href="/users{{query}}"><a href="/users/{{rest}}">
<form method="post" action="/users/{{id}}?_method=DELETE"></form>
<a href="edit"><a href="https://example.com/about"><a href="{{next}}"><p data-url="/users/search">
<a href="/users/{{#if a}}search{{else}}1{{/if}}/{{#if a}}all{{else}}profile{{/if}}">
<script>axios.get("/orders")</script>`;
    expect(await reported("pages/a.hbs", text)).toEqual([]);
  });

  it("suggests the nearest route, and keeps the tags and the query", async () => {
    const text = '<a href="/users/{{ user.id }}/profil?a=1">';
    const [suggestion] = (await messagesOf("pages/a.hbs", text))[0]?.suggestions ?? [];
    expect(suggestion && applyFix(text, suggestion.fix)).toBe(text.replace("profil", "profile"));
  });

  it("judges an argument by what the macro or partial does with it", async () => {
    const partials =
      '{{> a href="/a" back="/b" iconUrl="/c.png" label="/d" apiUrl="/e" searchUrl="/users/search"}}';
    expect(await reported("pages/a.hbs", partials)).toEqual(['"/a"', '"/b"']);
    const macros =
      '{{ tab("/month", "/a") }}{{ path.startsWith("/b") }}{{ other("/c", { path: "/d" }) }}';
    expect(await reported("pages/a.njk", macros)).toEqual(['"/a"', '"/d"']);
  });

  it("judges a link under a leading value only where the other links show it to be the server's", async () => {
    const text =
      '<a href="{{../root}}/about"><a href="{{cdn}}/about"><a href="{{shop}}/users/1/profil">';
    expect(await reported("pages/a.hbs", text)).toEqual(["{{../root}}/about"]);
  });

  it("says where no action renders the view, through partials and layouts", async () => {
    const unrendered = (await views.lintFiles("pages"))
      .filter(({ messages }) =>
        messages.some(({ message }) => message.includes("No action renders")),
      )
      .map(({ filePath }) => filePath);
    expect(unrendered).toEqual(
      ["pages/old.hbs", "pages/partials/old-row.hbs"].map((file) => project.path(file)),
    );
  });

  it("gives the same reports however the file was saved", async () => {
    const text = '<p>Café</p>\n<a href="/about">\n<a href="/users">';
    const saved = {
      "pages/saved/bom.hbs": `\uFEFF${text}`,
      "pages/saved/crlf.hbs": text.replaceAll("\n", "\r\n"),
      "pages/saved/cr.hbs": text.replaceAll("\n", "\r"),
      "pages/saved/upper.hbs": text.replaceAll("<a href", "<A HREF"),
      "pages/saved/unquoted.hbs": text.replaceAll('="', "= ").replaceAll('"', ""),
      "pages/saved/entities.hbs": text.replaceAll('"/', '"&#47;'),
      "pages/saved/latin.hbs": "",
    };
    const shop = create({ ...SHOP, ...saved });
    writeFileSync(shop.path("pages/saved/latin.hbs"), text, "latin1");
    const linter = eslint([plugin.configs.recommended, plugin.configs.views], shop);
    const results = await linter.lintFiles("pages/saved");
    expect(
      results.map(({ messages }) =>
        messages.map(({ line, column, message }) => [line, column, message.slice(0, 24)]),
      ),
    ).toEqual(Object.keys(saved).map(() => [[2, 10, 'No route serves "/about"']]));
  });

  it("refuses a view that is too large, once, and ignores other large files", async () => {
    const text = DEAD.padEnd(MAX_VIEW_SIZE + 1);
    expect(await reported("pages/a.hbs", text)).toEqual([
      expect.stringMatching(/not checked.*limit is 1,000,000/),
    ]);
    expect(await reported("coverage/index.html", text)).toEqual([]);
  });
});

describe("a server's views", () => {
  const PAGE = `<a href="/users">${DEAD}`;

  it.each(["pages/a.html", "src/admin/views/a.ejs", "public/help.html", "src/shared/menu.hbs"])(
    "include %s",
    async (file) => {
      expect(await reported(file, PAGE)).toEqual(["/users/1/profil"]);
    },
  );

  it.each([
    "coverage/lcov-report/index.html",
    "dist/views/a.hbs",
    "docs/views/a.njk",
    "pages/emails/welcome.hbs",
    "src/pdf/invoice.hbs",
    "client/src/views/user.html",
    "public/vendor/demo.html",
  ])("leave out %s", async (file) => {
    expect(await reported(file, PAGE)).toEqual([]);
  });

  it("leave out a static page that links to no route", async () => {
    expect(await reported("public/theme.html", DEAD)).toEqual([]);
  });

  it("are found from `servers`, but not in a package with pages of its own", async () => {
    const workspace = create({
      ...Object.fromEntries(Object.entries(SHOP).map(([file, text]) => [`api/${file}`, text])),
      "api/tsconfig.json": project.read("tsconfig.json"),
      "blog/package.json": '{ "dependencies": { "express": "5" } }',
    });
    const settings = { "safe-url": { servers: ["api/tsconfig.json"] } };
    const linter = eslint([plugin.configs.views, { settings }], workspace);
    expect(await reported("web/views/a.hbs", DEAD, linter)).toHaveLength(1);
    expect(await reported("blog/views/a.hbs", DEAD, linter)).toEqual([]);
    expect(
      await reported("web/views/a.hbs", DEAD, eslint([plugin.configs.views], workspace)),
    ).toEqual([]);
  });

  it("have a verdict for each link, unless they are built", () => {
    const states = (name: string) => {
      const file = project.path(name);
      const servers = serversFor(file, {}, project.directory);
      return findingsInView(file, `${DEAD}<a href="{{cdn}}/a">`, servers).map(
        ({ verdict }) => verdict.state,
      );
    };
    expect([states("pages/a.hbs"), states("dist/a.hbs")]).toEqual([["dead", "unknown"], []]);
  });
});

describe("directives", () => {
  it.each([
    ["html", "<!-- % -->"],
    ["hbs", "{{! % }}"],
    ["hbs", "{{!-- % --}}"],
    ["ejs", "<%# % -%>"],
    ["eta", "<% /* % */ %>"],
    ["njk", "{#- % -#}"],
    ["liquid", "{% # % %}"],
    ["liquid", "{% comment %} % {% endcomment %}"],
    ["pug", "//- %"],
  ])("work in %s as %s", async (extension, form) => {
    const comment = (text: string) =>
      form.replace(" %" + (form.endsWith("- %") ? "" : " "), ` ${text} `);
    const link = (name: string) => `<a href="/${name}"></a>`;
    const text = [
      comment("eslint-disable-next-line safe-url/no-dead-url -- the proxy serves it"),
      link("a"),
      link("b"),
      comment("eslint-disable"),
      link("c"),
      comment("eslint-enable"),
      link("d"),
    ].join("\n");
    expect(await reported(`pages/a.${extension}`, text)).toEqual(["/b", "/d"]);
  });

  it("work in a script, set a rule's level, and are reported when unused", async () => {
    const script =
      '<script>\n// eslint-disable-next-line no-undef\nfetch("/a");\nfetch("/b"); // eslint-disable-line safe-url/no-dead-url\n</script>';
    expect(await reported("pages/a.ejs", script)).toEqual(['"/a"']);
    expect(
      await messagesOf("pages/a.hbs", `{{! eslint safe-url/no-dead-url: warn }}${DEAD}`),
    ).toMatchObject([{ severity: 1 }]);
    expect((await messagesOf("pages/a.hbs", "{{! eslint-disable }}"))[0]?.message).toMatch(
      /Unused/,
    );
  });
});

describe("the helper's calls", () => {
  const CALLS = {
    ejs: '<a href="<%= url.action("ACTION", "NAME", { KEY: 1 }) %>">',
    eta: '<a href="<%= it.url.action("ACTION", "NAME", { KEY: it.id }) %>">',
    hbs: '<a href="{{url "ACTION" "NAME" KEY=user.id}}">',
    liquid: '<a href="{{ "ACTION" | url: "NAME", KEY: user.id }}">',
    njk: '{{ button({ href: url.action("ACTION", "NAME", KEY=user.id) }) }}',
    pug: 'a(href=url.action("ACTION", "NAME", { "KEY": id }))',
  };
  const SITE = {
    "src/url.ts": `import { createUrlHelper, createViewHelper } from "safe-url-runtime";
class UsersController { show(id: number) {} search(q: string) {} }
export const helper = createViewHelper(createUrlHelper({ controllers: () => [UsersController] }));`,
  };
  const fill = (text: string, action: string, name: string, key: string) =>
    text.replace("ACTION", action).replace("NAME", name).replace("KEY", key);

  it.each(Object.entries(CALLS))("are checked in %s", async (extension, text) => {
    const file = `pages/a.${extension}`;
    expect(await reported(file, fill(text, "show", "Users", "id"))).toEqual([]);
    expect(await reported(file, fill(text, "shwo", "Users", "id"))).toEqual(['"shwo"']);
    const faulty = fill(text, "Show", "UsersController", "identity");
    expect((await messagesOf(file, faulty)).map(({ ruleId }) => ruleId)).toEqual([
      "safe-url/controller-suffix",
      "safe-url/valid-route-values",
    ]);
    expect(await reported(file, faulty)).toEqual([
      '"UsersController"',
      expect.stringMatching(/^"?identity"?$/),
    ]);
  });

  it("may leave out a query value that a form or the text after them gives", async () => {
    const call = '{{url "search" "Users"}}';
    const text = `<form action="${call}"></form><a href="${call}?q=a">\n<a href="${call}">`;
    const linter = eslint([plugin.configs.views], create(SITE));
    const messages = await messagesOf("views/a.hbs", text, linter);
    expect(messages).toMatchObject([{ line: 2, messageId: "missing" }]);
  });

  it("are told from those of an app's own helper named url", async () => {
    expect(
      await reported("pages/a.hbs", '{{url "users.show" user}}{{url "post" "latest"}}'),
    ).toEqual([]);
  });

  it("are fixed, but not in a file whose other bytes a fix would lose", async () => {
    const text = 'é <%= url.action("show", "UsersController", { id: 1 }) %>';
    const site = create({ ...SITE, "views/utf8.ejs": text });
    writeFileSync(site.path("views/latin.ejs"), text, "latin1");
    await ESLint.outputFixes(await eslint([plugin.configs.views], site, true).lintFiles("views"));
    expect(site.read("views/utf8.ejs")).toBe(text.replace("UsersController", "Users"));
    expect(readFileSync(site.path("views/latin.ejs"), "latin1")).toBe(text);
  });
});

describe("beside other configs", () => {
  it("says what to do about rules for code that have no `files`", async () => {
    const { recommendedTypeChecked } = tseslint.configs;
    await expect(
      messagesOf("pages/a.hbs", DEAD, eslint([recommendedTypeChecked, plugin.configs.views])),
    ).rejects.toThrow(/Give the config that sets it a "files" list/);
    const scoped = eslint([
      { files: ["**/*.ts"], extends: [recommendedTypeChecked] },
      plugin.configs.views,
    ]);
    expect(await reported("pages/a.hbs", DEAD, scoped)).toHaveLength(1);
  });

  it.each<[string, Linter.Config]>([
    ["language", { plugins: { html }, language: "html/html" }],
    ["parser", { languageOptions: { parser: htmlParser } }],
  ])("runs on html-eslint's %s, in the files that it reads", async (_, config) => {
    const linter = eslint([{ files: ["**/*.html"], ...config }, plugin.configs["views-rules"]]);
    const text = `\n<!-- eslint-disable-next-line safe-url/no-dead-url -->\n<a href="/a"></a>\n  ${DEAD}</a>`;
    expect(await reported("pages/a.html", text, linter)).toEqual(["/users/1/profil"]);
    expect(await linter.isPathIgnored("pages/a.pug")).toBe(true);
    expect(await linter.calculateConfigForFile("a.js")).not.toHaveProperty([
      "rules",
      "safe-url/no-dead-url",
    ]);
  });
});
