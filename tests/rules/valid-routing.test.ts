import rule from "../../rules/valid-routing.js";
import { at, ruleTesterFor } from "../support/rule-tester.js";
import { PLAIN_SITE } from "./plain-site.js";

type MessageId = keyof typeof rule.meta.messages;

const STRICT: [{ requireNames: boolean }] = [{ requireNames: true }];

function withRouting(routing: string) {
  return `export class PostsController {
  static routing = ${routing};
  show(id: number, tab?: string) {}
  list() {}
  private hidden() {}
}`;
}

function stale(
  routing: string,
  token: string,
  messageId: MessageId,
  suggestion?: [MessageId, string],
) {
  const code = withRouting(routing);
  const suggestions = suggestion
    ? [{ messageId: suggestion[0], output: withRouting(routing.replace(token, suggestion[1])) }]
    : [];
  return { code, errors: [{ messageId, ...at(code, token), suggestions }] };
}

function unsafe(before: string, method: string, params: string) {
  return {
    code: `${before}\nexport class PostsController {\n  ${method}\n}`,
    output: `import type { Routing } from "safe-url-runtime";

${before}
export class PostsController {
  static routing = {
    name: "Posts",
    actions: {
      show: { params: ${params} },
    },
  } satisfies Routing<PostsController>;

  ${method}
}`,
    errors: [{ messageId: "unsafeName" as const }],
  };
}

ruleTesterFor(PLAIN_SITE).run("valid-routing", rule, {
  valid: [
    "export class PostsController { show(id: number, line1: string, request2: Request) {} }",
    withRouting(
      '{ name: "P", prefix: "/p", actions: { show: { path: "/:org/:id", params: ["id", "tab"] }, list: false } }',
    ),
    withRouting("readConfig()"),
    "export class Router { static routing = { mode: 'hash' }; }",
    {
      code: withRouting('{ name: "P", actions: { show: { params: ["id", "tab"] } } }'),
      options: STRICT,
    },
    { code: "export abstract class BaseController { show(id: number) {} }", options: STRICT },
    {
      code: "export class UploadController extends AbortController { stop(id: number) {} }",
      options: STRICT,
    },
    {
      code: 'import { Controller as C } from "@nestjs/common"; @C() export class AppController { show(id: number) {} }',
      options: STRICT,
    },
  ],
  invalid: [
    stale('{ prefx: "/a" }', "prefx", "unknownOption", ["useGuess", "prefix"]),
    stale("{ actions: { shwo: false } }", "shwo", "staleAction", ["useGuess", "show"]),
    stale('{ actions: { show: { params: ["tab", "id"] } } }', '["tab", "id"]', "staleParams", [
      "useParams",
      '["id", "tab"]',
    ]),
    stale('{ actions: { show: { path: "/p/:postId" } } }', '"/p/:postId"', "stalePath"),
    stale('{ actions: { show: { path: "/p/:id?" } } }', '"/p/:id?"', "invalidPath"),
    stale('{ actions: { show: { name: "List" } } }', '"List"', "duplicateName"),
    {
      code: withRouting('{ actions: { hidden: { name: "h" } } }'),
      errors: [{ messageId: "notAction" }],
    },
    {
      code: withRouting('{ actions: { show: { params: ["id"] } } }'),
      output: withRouting('{ actions: { show: { params: ["id", "tab"] } } }'),
      errors: [{ messageId: "staleParams" }],
    },
    {
      code: withRouting('{ actions: { show: { path: "/p/:id" } } }'),
      options: STRICT,
      output: withRouting(
        '{ actions: { show: { path: "/p/:id", params: ["id", "tab"] } }, name: "Posts" }',
      ),
      errors: [{ messageId: "undeclaredName" }, { messageId: "undeclaredParams" }],
    },
    unsafe("export {};", "show(address2: string, { a }: { a: 1 }) {}", '["address2", null]'),
    unsafe("export const page = 1;", "show(page: number) {}", '["page"]'),
    unsafe("declare const log: any;", "@log show(id: number) {}", '["id"]'),
    unsafe("export {};", "show(size = 60 / 2) {}", '["size"]'),
  ],
});

ruleTesterFor({}).run("valid-routing, in a program without the runtime", rule, {
  valid: [{ code: "export class CameraController { move(x2: number) {} }", options: STRICT }],
  invalid: [],
});
