// A server is plain data: these verdicts need no class, program or tsconfig.
import { expect, it } from "vitest";
import type { Route, RouteTable } from "../../src/routes/table.js";
import { spellRoute } from "../../src/runtime/nest/dialect.js";
import { judgeLink } from "../../src/verdict/verdict.js";

function route(verb: string, path: string): Route {
  const span = { file: "routes.txt", start: 0, end: 0 };
  const names = { label: path, owner: "", name: path };
  const handler = { ...names, span, line: 1, ownerSpans: [], views: [], formats: new Map() };
  return {
    handler,
    spellings: spellRoute(path, path, "express5"),
    path,
    verb,
    base: "",
    versions: [],
  };
}

const routes = [route("GET", "/pets/:id"), route("GET", "/pets/new"), route("POST", "/pets")];

const TABLE: RouteTable = {
  groups: [{ start: "/pets", read: () => ({ routes, guesses: [] }) }],
  matching: { dialect: "express5", ignoresCase: true },
  others: {
    mounts: () => [{ segments: ["admin"], reach: "mount" }],
    overrides: () => [],
    rewrites: () => [],
    lookUpFile: () => undefined,
    hasFiles: () => false,
    answersAnyPage: () => false,
    frontEnd: () => undefined,
    mayServe: () => false,
    isAlone: () => true,
  },
  origins: [],
  ports: [],
  allowedPaths: [],
  guesses: () => [],
  hidden: () => [],
  takesFirst: (rival, own) => routes.indexOf(rival.route) < routes.indexOf(own.route),
};

it.each([
  ["GET", "/pets/7", { state: "live", route: routes[0] }],
  ["GET", "/pets/new", { state: "dead", kind: "taken" }],
  ["DELETE", "/pets", { state: "dead", kind: "wrongVerb" }],
  ["GET", "/ptes/7", { state: "dead", kind: "unserved", route: routes[0] }],
  ["GET", "/admin/queues", { reason: "middleware" }],
])("judges %s %s on a table that is written by hand", (verb, text, expected) => {
  const link = { file: "a.js", range: [0, 0] as const, verb, pieces: [{ text }] };
  expect(judgeLink(link, [TABLE], { wantsData: true })).toMatchObject(expected);
});
