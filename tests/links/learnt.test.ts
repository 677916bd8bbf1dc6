import { beforeAll, describe, expect, it } from "vitest";
import { DECORATORS, TestProject, applyFix } from "../support/project.js";

// Every path with "edti", "ordres" or "gone" in it is dead. Those of `REPORTED` are links.
const REPORTED = {
  decorator: '@Back("/orders/:id/edti")',
  "decorator with a callback":
    '@Back((req: any) => (req.query.a ? "/orders/:id" : "/orders/:id/gone"))',
  "slip outside any controller": '@Back("/ordres/:id/edit")',
  "aliased Redirect": '@Go("/orders/1/gone")',
  "result under an aliased Redirect": '@Go() other() { return { url: "/orders/1/gone" }; }',
  property: "x = { href: `/orders/${this.id}/edti` };",
  "property through a variable": 'other() { const to = "/orders/1/gone"; return { href: to }; }',
  "lone property that is named for a link": 'x = { returnTo: "/orders/1/gone" };',
  function: 'x = crumb("Order", "/orders/" + this.id + "/gone");',
  "function that redirects": 'other(res: any) { leave(res, "/orders/1/gone"); }',
  let: 'other(res: any) { let to = "/orders"; if (this.id) to = "/orders/1/gone"; to += "?a"; res.redirect(to); }',
  HTML: 'x = `<p>${this.id}<a class="a" href="/orders/${this.id}/edti">Edit</a></p>`;',
  "concatenated HTML": `x = "<form action=\\"/orders/" + this.id + "/gone\\">";`,
};

const SILENT = {
  "placeholders that are filled later":
    '@Back("/orders/:id/:page") other() { return { href: "/orders/1/{page}" }; }',
  "path that something else may serve": '@Back("/pricing")',
  "place where most paths are not ours":
    'x = [{ page: "/orders" }, { page: "/orders/1/gone" }, { page: "/cart" }];',
  "place with one match": 'x = [{ once: "/orders" }, { once: "/orders/1/gone" }];',
  "client of a service that mirrors us":
    'x = [upstream("/orders"), upstream("/orders/1"), upstream("/orders/1/gone")];',
  "function that takes a base": 'x = [tabs("/orders"), tabs("/orders/1"), tabs("/orders/1/gone")];',
  "let that is extended":
    'other(res: any) { let to = "/orders/1/gone"; to += "/../edit"; res.redirect(to); }',
  comparison:
    'other(path: string) { return ["/orders", "/orders/1", "/orders/1/gone"].includes(path) || path === "/orders/1/gone"; }',
  "comment in HTML": `x = '<p><!-- <a href="/orders/1/gone"> --></p>';`,
  "path that settings allow": '@Back("/orders/1/allowed")',
};

const CASES = Object.entries({ ...REPORTED, ...SILENT });

const project = new TestProject(
  {
    "src/orders.ts": `
      import { Controller, Get, Param, SetMetadata } from "@nestjs/common";
      export const Back = (to: unknown) => SetMetadata("back", to);
      export const crumb = (text: string, to: string) => [text, to];
      export const tabs = (base: string) => [\`\${base}/edit\`];
      export const upstream = (path: string) => fetch(new URL(path, "http://localhost"));
      export function leave(res: any, to: string) { res.redirect(303, to); }
      @Controller("orders") export class OrdersController {
        @Get() list() { return [{ href: "/orders" }, { href: "/orders/1" }, { href: "/orders/2" }, { href: "/orders/3" }]; }
        @Get(":id") @Back("/orders") show(@Param("id") id: string) { return [crumb("All", "/orders"), crumb("One", \`/orders/\${id}\`)]; }
        @Get(":id/edit") @Back("/orders/:id") edit() {}
        @Get(":id/pay") @Back("/orders/:id/edit") pay() {}
        @Get(":id/ship") @Back("/orders/:id/pay") ship() {}
      }`,
    ...Object.fromEntries(
      CASES.map(([, code], index) => [
        `src/case${String(index)}.ts`,
        `import { Redirect as Go } from "@nestjs/common";
        import { Back, crumb, leave, tabs, upstream } from "./orders.js";
        export class Page { id = Date.now();\n${code} action() {} }`,
      ]),
    ),
  },
  { compilerOptions: { ...DECORATORS, types: [] } },
);

describe("links outside the known sinks", () => {
  let messages: Awaited<ReturnType<typeof project.lint>>;
  beforeAll(async () => {
    const settings = { "safe-url": { allowedPaths: ["/orders/:id/allowed"] } };
    messages = await project.lint({ config: [{ settings }] });
  });
  const fileOf = (name: string) => `src/case${String(CASES.findIndex(([key]) => key === name))}.ts`;

  it.each(Object.entries(REPORTED))("reports one in a %s", (name, code) => {
    const found = (messages[fileOf(name)] ?? []).map(({ ruleId, column, endColumn = 0 }) => [
      ruleId,
      code.slice(column - 1, endColumn - 1),
    ]);
    expect(found).toEqual([
      ["safe-url/no-dead-url", expect.stringMatching(/^["`]?\/ord[^<>]*(edti|edit|gone)["`]?$/)],
    ]);
  });

  it.each(Object.keys(SILENT))("is silent on a %s", (name) => {
    expect(messages[fileOf(name)]).toBeUndefined();
  });

  it("raises no report of style on the live ones", () => {
    expect(messages["src/orders.ts"]).toBeUndefined();
  });

  it.each(["decorator", "HTML"] as const)("mends only the slip in a %s", (name) => {
    const text = project.read(fileOf(name));
    const fixes = messages[fileOf(name)]?.[0]?.suggestions ?? [];
    expect(fixes.map(({ fix }) => applyFix(text, fix))).toEqual([text.replace("edti", "edit")]);
  });
});
