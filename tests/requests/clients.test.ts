import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { checkRequests } from "../../src/requests/check.js";
import { ROOT } from "../support/paths.js";
import { DECORATORS, TestProject, applyFix } from "../support/project.js";
import { CLIENT_CASES } from "./client-cases.js";
import { CONTROLLERS, compare, lint, linter, packages, server } from "./shop.js";

const SETTINGS = {
  servers: ["server/tsconfig.json"],
  origins: ["https://shop.example"],
  allowedPaths: ["/api/legacy"],
};
const project = new TestProject({
  ...server(),
  ...packages(CLIENT_CASES),
  "web/package.json": "{}",
});
const reports = await lint(project, SETTINGS, ["."]);

async function messagesFor(code: string, name = "a.js") {
  const filePath = project.path(`web/${name}`);
  return (await linter(project, SETTINGS).lintText(code, { filePath }))[0]?.messages ?? [];
}

it.each(Object.keys(CLIENT_CASES).map((name, index) => [name, index] as const))(
  "reads %s",
  (_, index) => {
    const { actual, expected } = compare(project, reports, `case${String(index)}/`);
    expect(actual).toEqual(expected);
  },
);

it("gives the same reports from the trees of a type-aware parser", async () => {
  const typed = new TestProject({
    ...server(),
    ...packages({ wrappers: { ...CLIENT_CASES["the app's own wrappers"], "tsconfig.json": "{}" } }),
  });
  const parserOptions = { projectService: true, tsconfigRootDir: typed.directory };
  const found = await lint(typed, SETTINGS, ["case0"], parserOptions);
  const { actual, expected } = compare(typed, found, "case0/");
  expect(actual).toEqual(expected);
});

it("names the fault and the nearest route", async () => {
  const messages = await messagesFor(`fetch(\`/api/orders/\${order.id}/invoce?as=pdf\`);
    fetch("/api/orders/1/cancel");
    fetch("/api/orders/latest");
    fetch("/api/users/reset", { method: "DELETE" });
    fetch("/api/users/serach");`);
  expect(messages.map(({ message }) => message)).toEqual([
    'No route serves GET "/api/orders/${order.id}/invoce". The nearest route is "/api/orders/:id/invoice" (OrdersController.invoice).',
    '"/api/orders/1/cancel" is not served for GET. The nearest route is POST "/api/orders/:id/cancel" (OrdersController.cancel).',
    'GET "/api/orders/latest" lands on "/api/orders/:id" (OrdersController.show), whose "id" cannot be "latest".',
    'DELETE "/api/users/reset" is taken by DELETE "/api/users/:id" (UsersController.remove), which is declared first. The nearest route is DELETE "/api/users/reset" (UsersController.reset).',
    'GET "/api/users/serach" lands on "/api/users/:id" (UsersController.show), which takes "serach" for its "id". The nearest route is "/api/users/search" (UsersController.search).',
  ]);
});

describe("the suggestion", () => {
  const API = 'import axios from "axios"; const api = axios.create({ baseURL: "/api/" });\n';
  it.each([
    ["a.js", "fetch(`/api/orders/${id}/invoce?a=${b}`)", "invoce", "invoice"],
    ["a.js", `${API}api.get("/ordres/" + id + '/invoice')`, "ordres", "orders"],
    ["a.js", `${API}api.get("order/")`, "order/", "orders/"],
    ["a.js", 'function f() { const url = "/api/users/serach"; fetch(url); }', "serach", "search"],
    [
      "a.vue",
      '\uFEFF<template>🎉</template>\r\n<script>\r\nfetch("/api/ordrs")</script>',
      "ordrs",
      "orders",
    ],
  ])("mends %s: %s", async (name, code, before, after) => {
    const [message] = await messagesFor(code, name);
    const fix = message?.suggestions?.[0]?.fix;
    const text = code.replace("\uFEFF", "");
    const mended = fix && applyFix(text, fix);
    expect(mended).toBe(text.replace(before, after));
    expect(await messagesFor(mended ?? code, name)).toEqual([]);
  });

  it.each([
    ["a wrong verb", 'fetch("/api/orders/1/cancel")'],
    ["another word", 'fetch("/api/orders/1/refund")'],
    ["a constant that others may use", 'const URL = "/api/ordrs"; function f() { fetch(URL); }'],
    ["a literal with an escape", 'fetch("\\x2fapi/ordrs")'],
  ])("is not made for %s", async (_, code) => {
    expect((await messagesFor(code)).map(({ suggestions }) => suggestions ?? [])).toEqual([[]]);
  });
});

it("survives every half-typed state of a file, and one that nests without end", () => {
  const code = Object.values(CLIENT_CASES["the app's own wrappers"] ?? {}).join("\n");
  const check = (text: string) =>
    checkRequests(project.path("web/a.ts"), text, SETTINGS, project.directory);
  for (let end = 0; end < code.length; end += 3) {
    expect(() => check(code.slice(0, end))).not.toThrow();
  }
  expect(check(`fetch(${"(".repeat(20_000)}`)).toEqual([]);
  expect(
    check(`fetch("/api/orders")${".then(a)".repeat(5000).replaceAll(".", "\n.")}`),
  ).toHaveLength(1);
});

it("reports just the calls that the running server turns away", async () => {
  const paths = [
    "orders",
    "orders/",
    "ORDERS/recent",
    "orders/7",
    "orders/x",
    "orders/7/cancel",
    "orders/7/x",
    "users/me",
    "users/7/friends",
    "users/reset",
    "x",
  ];
  const calls = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"].flatMap((method) =>
    paths.map((path) => `fetch("/api/${path}", { method: "${method}" })`),
  );
  const running = new TestProject(
    {
      "src/controllers.ts": CONTROLLERS,
      "src/app.module.ts": server()["server/src/app.module.ts"] ?? "",
      "src/main.ts": `import { NestFactory } from "@nestjs/core";
        import { AppModule } from "./app.module.js";
        const app = await NestFactory.create(AppModule, { logger: false });
        await app.setGlobalPrefix("api").listen(0, "127.0.0.1");
        const origin = await app.getUrl();
        const fetch = async (path: string, init: RequestInit) => (await globalThis.fetch(origin + path, init)).ok;
        console.log(JSON.stringify(await Promise.all([${calls.join()}])));
        await app.close();`,
    },
    { compilerOptions: DECORATORS },
  );
  expect(running.compile()).toEqual([]);
  const answers = await running.run<boolean[]>("out/main.js");
  const reported = (await messagesFor(calls.join(";\n"))).map(({ line }) => calls[line - 1]);
  expect(reported).toEqual(calls.filter((_, index) => !answers[index]));
});

it("gives the reports that the rule's page shows", async () => {
  const page = readFileSync(join(ROOT, "docs/rules/no-dead-request.md"), "utf8");
  const [controller = "", incorrect = "", correct = ""] = Array.from(
    page.matchAll(/^```\w+.*\n([^]*?)^```/gm),
    (block) => block[1],
  );
  const AXIOS = 'import axios from "axios"; ';
  const documented = new TestProject({
    ...server(),
    "server/src/controllers.ts": `${controller}@Controller("users") export class UsersController {}`,
    "web/package.json": "{}",
    "web/incorrect.js": AXIOS + incorrect,
    "web/correct.js": AXIOS + correct,
  });
  const found = await lint(documented, SETTINGS, ["web"]);
  expect(found.get("web/correct.js")).toEqual([]);
  expect(found.get("web/incorrect.js")).toHaveLength(incorrect.trim().split("\n").length);
});
