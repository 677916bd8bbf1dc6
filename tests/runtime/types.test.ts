import ts from "typescript";
import { expect, it } from "vitest";
import { TestProject } from "../support/project.js";

const HEADER = `import { url, UsersController } from "./users.js";\n`;
const WRONG = {
  name: ["url.action(UsersController, (c) => c.shwo(1));", "Property 'shwo' does not exist"],
  type: [
    'url.action(UsersController, (c) => c.show("1"));',
    "Argument of type 'string' is not assignable to parameter of type 'number'",
  ],
  few: ["url.action(UsersController, (c) => c.show());", "Expected 1-2 arguments, but got 0"],
  many: [
    'url.action(UsersController, (c) => c.show(1, "a", 2));',
    "Expected 1-2 arguments, but got 3",
  ],
  private: ["url.action(UsersController, (c) => c.secret());", "Property 'secret' does not exist"],
  property: ["url.action(UsersController, (c) => c.title);", "NotAnAction"],
  positional: [
    'url.action(UsersController, (c) => c.show, ["1"]);',
    "Type 'string' is not assignable to type 'number'",
  ],
  typedName: ['url.action(UsersController, "shwo");', `'"shwo"' is not assignable`],
  typeOnly: [
    'url.action<UsersController>("Users", (c) => c.show("1"));',
    "not assignable to parameter of type 'number'",
  ],
  noText: ["url.link(UsersController, (c) => c.show(1), {});", "'text' is missing"],
  routing: [
    'export const r = { actions: { shwo: false } } satisfies import("safe-url-runtime").Routing<UsersController>;',
    "'shwo' does not exist",
  ],
} as const;

const project = new TestProject({
  "src/users.ts": `
    import { createUrlHelper, type Routing } from "safe-url-runtime";
    export const url = createUrlHelper({ controllers: () => [UsersController] });
    interface Values { id: number }
    export class UsersController {
      static routing = { actions: { show: { params: ["id", "tab"] } } } satisfies Routing<UsersController>;
      title = "";
      private constructor() {}
      async show(id: number, tab?: string) { return url.action(this, (c) => c.show(id, tab)); }
      edit(request: Request, values: Values) {
        return [
          url.action(this, (c) => c.show, values),
          url.action(this, (c) => c.show, [1]),
          url.action(this, "show", values),
          url.action(this, (c, _) => c.edit(_, values)),
        ];
      }
      private secret() {}
      get self() { return [url.action(this, (c) => c.show(1)), url.action(UsersController, (c) => c.show, { id: 1 }), url.action(this, "show")]; }
      home = url.action(UsersController, (c) => c.show(1));
      toString() { return ""; }
    }`,
  "src/right.ts": `${HEADER}
    url.action(UsersController, (c) => c.show(1));
    url.action(UsersController, (c) => c.show, { id: 1 });
    url.action<UsersController>("Users", (c) => c.show(1));
    url.link("show", "Users", { id: 1 }, { text: "a" });
    url.pattern(UsersController, (c) => c.show);`,
  ...Object.fromEntries(
    Object.entries(WRONG).map(([name, [code]]) => [`src/${name}.ts`, HEADER + code]),
  ),
});
const errors = project.compile();

it("accepts every form", () => {
  expect(errors.filter((error) => /^src\/(right|users)/.test(error))).toEqual([]);
});

it.each(Object.entries(WRONG))("rejects a wrong %s with one readable error", (name, [, text]) => {
  expect(errors.filter((error) => error.startsWith(`src/${name}.ts`))).toEqual([
    expect.stringContaining(text),
  ]);
});

it("renames an action through the arrow", () => {
  const files = ["src/users.ts", "src/right.ts"].map((file) => project.path(file));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => files,
    getScriptVersion: () => "1",
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ""),
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const locations =
    service.findRenameLocations(
      project.path("src/users.ts"),
      project.read("src/users.ts").indexOf("show(id: number"),
      false,
      false,
      {},
    ) ?? [];
  for (const file of files) {
    const inArrows = Array.from(
      (ts.sys.readFile(file) ?? "").matchAll(/(?<=c\.)show/g),
      ({ index }) => index,
    );
    expect(inArrows.length).toBeGreaterThan(2);
    expect(
      locations.filter(({ fileName }) => fileName === file).map(({ textSpan }) => textSpan.start),
    ).toEqual(expect.arrayContaining(inArrows));
  }
});
