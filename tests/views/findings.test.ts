import { describe, expect, it } from "vitest";
import { serversFor } from "../../src/catalog/servers/discovery.js";
import { findingsInCode } from "../../src/links/findings.js";
import { readSettings } from "../../src/settings.js";
import { showPieces } from "../../src/text/pieces.js";
import type { Finding, Verdict } from "../../src/verdict/verdict.js";
import { findingsInView } from "../../src/views/findings.js";
import { DECORATORS, TestProject } from "../support/project.js";
import { SHOP } from "./shop.js";

const project = new TestProject(
  {
    ...SHOP,
    "src/all.module.ts": `import "@nestjs/common"; import "./links.js"; import "./places.js"; @Module({}) export class All {}`,
    "src/links.ts": `declare const res: any, id: string, env: any;
      res.redirect(\`/users/\${id}/profile?tab=1\`);
      res.redirect("/users/1/profil");
      res.redirect("/legacy/page");
      res.redirect("https://example.com/users");
      res.redirect(\`\${env.FRONTEND_URL}/users\`);
      res.redirect(\`\${env.STRIPE_URL}/users\`);
      res.redirect("#top");
      res.redirect(id);
      fetch(\`\${env.BASE_URL}/users\`);
      export const file = { cwd: "/tmp/cache" };`,
    "src/places.ts": `export const two = [{ go: "/users/1/profile" }, { go: "/users/search/all" }];
      export const three = [{ to: "/users/1/profile" }, { to: "/users/search/all" }, { to: "/users" }];
      export const one = { at: "/users/2/profile" };`,
    "pages/two.hbs": '<a href="{{two}}/users/1/profile"><a href="{{two}}/users/search/all">',
    "pages/three.hbs":
      '<a href="{{three}}/users/1/profile"><a href="{{three}}/users/search/all"><a href="{{three}}/users">',
  },
  { compilerOptions: DECORATORS },
);
const settings = readSettings({ allowedPaths: ["/legacy/*rest"] });
const servers = serversFor("src/main.ts", settings, project.directory);

function inCode(name: string) {
  return servers.flatMap(({ catalog }) => {
    const file = catalog.project.program.getSourceFile(project.path(name));
    return file ? findingsInCode(catalog, file, false) : [];
  });
}

const inView = (name: string, text = project.read(name)) =>
  findingsInView(project.path(name), text, servers);

const stateOf = (verdict: Verdict) =>
  "reason" in verdict ? [verdict.reason, verdict.subject ?? []].flat().join(" ") : verdict.state;

const rows = (findings: readonly Finding[]) =>
  findings.map(({ link, verdict }) => `${showPieces(link.pieces)} ${stateOf(verdict)}`);

/** What becomes of each link to a profile once that word is misspelt. */
const misspelt = (findings: readonly Finding[]) =>
  findings
    .filter(({ link }) => showPieces(link.pieces).includes("profile"))
    .map(({ link, retry }) =>
      stateOf(
        retry(
          link.pieces.map((piece) => ({
            ...piece,
            text: piece.text.replace("profile", "porfile"),
          })),
        ),
      ),
    );

describe("findings in code", () => {
  it("are one for each link", () => {
    expect(rows(inCode("src/links.ts"))).toEqual([
      "/users/${id}/profile?tab=1 live",
      "/users/1/profil dead",
      "/legacy/page allowed",
      "https://example.com/users otherHost https://example.com",
      "${env.FRONTEND_URL}/users frontEndPath ${env.FRONTEND_URL}",
      "${env.STRIPE_URL}/users unknownOrigin ${env.STRIPE_URL}",
    ]);
  });

  it("start where their text does", () => {
    const texts = inCode("src/links.ts").map(({ link }) =>
      project.read("src/links.ts").slice(...link.range),
    );
    expect(texts[1]).toBe('"/users/1/profil"');
  });

  it("die when misspelt, unless their place would lose its vote by that", () => {
    expect(misspelt(inCode("src/links.ts"))).toEqual(["dead"]);
    expect(misspelt(inCode("src/places.ts"))).toEqual([
      "unknownPlace go",
      "dead",
      "unknownPlace at",
    ]);
  });
});

describe("findings in a view", () => {
  it.each([
    ['<a href="/users/{{id}}/profile?a=1">', "/users/${id}/profile?a=1 live"],
    ['<a href="/about">', "/about dead"],
    ['<a href="/legacy/a">', "/legacy/a allowed"],
    ['<a href="edit">', "edit relative"],
    ['<a href="//cdn.example/a.js">', "//cdn.example/a.js otherHost //cdn.example"],
    ['<a href="https://example.com/a">', "https://example.com/a otherHost https://example.com"],
    ['<a href="{{cdn}}/a.png">', "${cdn}/a.png unknownOrigin cdn"],
    ['<base href="https://example.com/"><a href="/a">', "/a otherHost https://example.com"],
    [
      '<a href="#a"><a href="mailto:a@b.c"><a href="{{url}}"><a href="?a=1"><a href="javascript:void(0)">',
    ],
  ])("%s", (text, ...expected) => {
    expect(rows(inView("pages/a.hbs", text))).toEqual(expected);
  });

  it("die when misspelt, unless their prefix would lose its vote by that", () => {
    expect(misspelt(inView("pages/two.hbs"))).toEqual(["unknownOrigin two"]);
    expect(misspelt(inView("pages/three.hbs"))).toEqual(["dead"]);
  });

  it("say that no server claims it, unless it is no page", () => {
    expect(rows(inView("other/a.hbs", '<a href="/users">'))).toEqual(["/users unownedView"]);
    expect(inView("mail/a.hbs", '<a href="/users">')).toEqual([]);
  });
});
