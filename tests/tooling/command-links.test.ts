import { describe, expect, it } from "vitest";
import { server } from "../requests/shop.js";
import { TestProject } from "../support/project.js";
import { check, safeUrl } from "./command.js";

interface Row {
  file: string;
  line: number;
  state: string;
  path: string;
  reason?: string;
  remedy?: string;
}

/** Each line that holds a link ends in the state that it has. */
const FILES = {
  "web/src/api.js": `import { ORDERS } from "./paths.js";
fetch("/api/orders/recent"); // live
fetch(ORDERS); // live
fetch(\`/api/orders/\${id}/invoice?as=pdf\`); // live
fetch("/api/users/alice"); // live
fetch("/api/orders/1/nope"); // dead
fetch("https://example.com/api/orders"); // foreign
fetch("/api/legacy"); // muted
// eslint-disable-next-line safe-url/no-dead-request
fetch("/api/orders"); // muted
fetch("/api/users/me"); // unchecked
fetch("/api/users/mee"); // unchecked
fetch(\`\${process.env.SEARCH}/orders\`); // unchecked
export const lost = ["/api/orders/recent"]; // unchecked
export const slip = ["/orders/reecent"]; // unchecked
navigate("/orders"); // foreign
export const prose = ["and/or", "/usr/bin"];
`,
  "web/src/paths.js": 'export const ORDERS = "/api/orders";\n',
  "web/src/off.js":
    '/* eslint-disable */\nfetch("/api/orders"); // muted\nfetch("/api/nope"); // muted\n',
  "web/src/configured.js":
    '/* eslint safe-url/no-dead-request: off */\nfetch("/api/orders"); // muted\n',
  "web/src/others.js": '/* eslint-disable no-console */\nfetch("/api/orders"); // live\n',
  "web/src/Upload.vue":
    '<template>\n<upload action="/api/orders" /> <!-- unchecked -->\n</template>\n',
  "server/views/menu.hbs": `<a href="/api/orders/{{id}}/invoice"> <!-- live -->
<a href="/api/order"> <!-- dead -->
{{! eslint-disable-next-line }}
<a href="/api/orders"> <!-- muted -->
`,
  "server/src/links.ts": `import { createUrlHelper } from "safe-url-runtime/nest";
import { UsersController } from "./controllers.js";
const url = createUrlHelper({ globalPrefix: "api" });
export const typed = () => url.action(UsersController, (c) => c.search);
export const go = (res: any) => res.redirect("/api/orders/recent"); // live
`,
};

function shop(files: Record<string, string> = FILES) {
  return new TestProject({
    ...server(),
    ...files,
    "tsconfig.json": '{ "files": [] }',
    "web/package.json": "{}",
    "eslint.config.mjs": "",
    "settings.json": JSON.stringify({ allowedPaths: ["/api/legacy"] }),
  });
}

const SETTINGS = ["--settings", "settings.json"];
const project = shop();
const listed = await safeUrl(project.directory, "links", "--json", ...SETTINGS);
const rows = JSON.parse(listed.stdout) as Row[];
const placeOf = ({ file, line }: Row) => `${file}:${String(line)}`;

describe("links", () => {
  it.each(Object.entries(FILES))("gives each link of %s its state", (file, text) => {
    const expected = text.split("\n").flatMap((line, index) => {
      const state = /(?:\/\/|<!--) (live|dead|foreign|muted|unchecked)\b/.exec(line)?.[1];
      return state ? [[index + 1, state]] : [];
    });
    expect(rows.filter((row) => row.file === file).map(({ line, state }) => [line, state])).toEqual(
      expected,
    );
  });

  it("gives the fields that the manual names, and exits with 0", () => {
    expect(listed.code).toBe(0);
    expect(rows.find(({ path }) => path.includes("pdf"))).toEqual({
      file: "web/src/api.js",
      line: 4,
      column: 7,
      kind: "request",
      verb: "GET",
      path: "/api/orders/${id}/invoice?as=pdf",
      state: "live",
      route: "/api/orders/:id/invoice",
    });
    const unchecked = rows.filter(({ state }) => state === "unchecked");
    expect(unchecked.filter(({ reason, remedy }) => !reason || !remedy)).toEqual([]);
  });

  it("prints a row a link, for some files and one state", async () => {
    const { stdout, stderr } = await safeUrl(
      project.directory,
      "links",
      "server",
      "--state",
      "live",
    );
    expect(stdout)
      .toBe(`server/src/links.ts:5:46    live  GET  /api/orders/recent         OrdersController.recent
server/views/menu.hbs:1:10  live  GET  /api/orders/\${id}/invoice  OrdersController.invoice
`);
    expect(stderr).toBe("Found 4 links: 2 live, 1 dead, 0 foreign, 1 muted, 0 unchecked.\n");
  });

  it("calls live only what is reported once it is misspelt, and dead only what is reported", async () => {
    const live = rows.filter(({ state }) => state === "live");
    const broken = shop(
      Object.fromEntries(
        Object.entries(FILES).map(([file, text]) => [
          file,
          text.replace(/^.*(\b(live|ORDERS =)).*$/gm, (line) =>
            line.replace(/(?<=\/api\/[ou])\w/, "$&$&"),
          ),
        ]),
      ),
    );
    const { reports } = await check(broken.directory, "--dead-only", ...SETTINGS);
    const places = [...live, ...rows.filter(({ state }) => state === "dead")].map(placeOf);
    expect(reports.flatMap((report) => /^\S+(?= no-dead)/.exec(report) ?? []).sort()).toEqual(
      places.sort(),
    );
  });
});

it("says where each route is linked from, by hand or by the helper", async () => {
  const { stdout, code } = await safeUrl(project.directory, "routes", "--links");
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /OrdersController\.invoice .*\n {2}server\/views\/menu\.hbs:1:10\n {2}web\/src\/api\.js:4:7\n/,
  );
  expect(stdout).toMatch(/UsersController\.search .*\n {2}server\/src\/links\.ts:4:28\n/);
  expect(stdout).toMatch(/OrdersController\.cancel .*\n {2}no link found\n/);
});

it("keeps the summary to one screen, with the causes that leave the most unchecked", async () => {
  const many = (write: (name: string) => [string, string]) =>
    Object.fromEntries(Array.from("abcdefghij", write));
  const crowded = shop({
    ...many((name) => [
      `web/src/${name}.js`,
      `fetch(\`\${process.env.${name}}/orders\`);`.repeat(name === "g" ? 3 : 1),
    ]),
    ...many((name) => [`web/.${name}/a.js`, ""]),
    "web/src/proxied.js": ["orders", "orders/recent", "users/search"]
      .map((path) => `fetch("/backend/api/${path}");`)
      .join(""),
  });
  const { summary, code } = await check(crowded.directory, "web");
  expect(code).toBe(0);
  expect(summary.split("\n").length).toBeLessThanOrEqual(25);
  expect(summary.split("\n").slice(1, 5)).toEqual([
    "Found 15 links: 3 live, 0 dead, 0 foreign, 0 muted, 12 unchecked.",
    expect.stringContaining("safe-url links --state unchecked"),
    "  3 links, such as web/src/g.js:1: Too few calls through `process.env.g` match a route to show whose they are.",
    expect.stringContaining('"bases": { "process.env.g": "/" }'),
  ]);
  expect(summary).toContain("6 links for 6 other causes.");
  expect(summary).toContain('3 links, such as web/src/proxied.js:1: A proxy strips "/backend".');
  expect(summary).toContain(
    "Passed over web/.a, web/.b, web/.c and 7 more, as built, hidden or ignored by git.",
  );
});
