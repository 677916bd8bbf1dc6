import ts from "typescript";
import { describe, expect, it } from "vitest";
import { judgeTemplateCall as judgeSuffix } from "../../rules/controller-suffix.js";
import { judgeTemplateCall as judgeAction } from "../../rules/no-unknown-action.js";
import { judgeTemplateCall as judgeValues } from "../../rules/valid-route-values.js";
import type { TemplateCall, TemplateValue } from "../../src/calls/template-call.js";
import { resolveTemplateCall } from "../../src/calls/template.js";
import { type Catalog, catalogOf } from "../../src/catalog/catalog.js";
import { Project } from "../../src/program/project.js";
import { readSettings } from "../../src/settings.js";
import { type Files, TestProject, applyFix } from "../support/project.js";
import { helperSite } from "./helper-site.js";
import { PLAIN_SITE } from "./plain-site.js";

function server(files: Files): Catalog {
  const project = new TestProject(files);
  const program = ts.createProgram(
    Object.keys(files).map((file) => project.path(file)),
    {
      configFilePath: project.path("tsconfig.json"),
      module: ts.ModuleKind.NodeNext,
      experimentalDecorators: true,
      strict: true,
      lib: ["lib.es5.d.ts"],
      types: [],
    },
  );
  return catalogOf(Project.of(program), readSettings(undefined));
}

/** Reads `"show" "Users" id=1 tab` as a template's reader would. */
function read(text: string): TemplateCall {
  const [action, controller] = [...text.matchAll(/(?<!=)"([^" ]*)"/g)].map((match) => ({
    text: match[1] ?? "",
    range: [match.index, match.index + match[0].length] as const,
    quote: '"',
  }));
  const entries = [...text.matchAll(/(?<= )(\w+)(?:=(\S+))?/g)].map((match): TemplateValue => {
    const [whole, key = "", value] = match;
    const end = match.index + whole.length;
    return {
      key: { text: key, range: [match.index, match.index + key.length], quote: "" },
      isShorthand: !value,
      literal: value
        ? { value: JSON.parse(value) as string, range: [end - value.length, end] }
        : undefined,
    };
  });
  const values = { range: [0, text.length] as const, entries, isOpen: text.endsWith("...") };
  return { action, controller, values: entries.length || values.isOpen ? values : undefined };
}

/** Each report as its message, the text that it marks, and the call once it is fixed or the suggestion taken. */
function judge(servers: Catalog[], text: string) {
  const call = resolveTemplateCall(servers, read(text));
  return [...judgeSuffix(call), ...judgeAction(call), ...judgeValues(call)].map(
    ({ messageId, range, fix, suggestion }) => {
      const edit = fix ?? suggestion?.fix;
      const after = edit && applyFix(text, { range: [...edit.range], text: edit.text });
      return [messageId, text.slice(...range), ...(after ? [fix ? "fix" : "suggest", after] : [])];
    },
  );
}

const REGISTER = `import { createViewHelper } from "safe-url-runtime/nest";
import { url } from "./url.js";
export const locals = { url: createViewHelper(url) };`;

const nest = server({
  ...helperSite({ setup: 'app.setGlobalPrefix("api"); url.connect(app);' }),
  "src/views.ts": REGISTER,
});
const homeGrown = server(PLAIN_SITE);

describe("a helper call in a template", () => {
  it.each([
    '"Show" "Users" id=1 tab',
    '"show" "Users" ...',
    '"list" "Users" page_size=5',
    '"/v1/users/:id" "show" id',
  ])("accepts %s", (text) => {
    expect(judge([nest], text)).toEqual([]);
  });

  it.each([
    [
      '"Show" "UsersController" identity=1',
      ["suffixInName", '"UsersController"', "fix", '"Show" "Users" identity=1'],
      ["unknownKey", "identity", "suggest", '"Show" "UsersController" id=1'],
    ],
    ['"show" "User" id', ["unknownController", '"User"', "suggest", '"show" "Users" id']],
    ['"shwo" "Users" id', ["unknownAction", '"shwo"', "suggest", '"show" "Users" id']],
    ['"show" "Users"', ["missing", '"show"']],
    ['"show" "Users" id=null', ["missing", '"show" "Users" id=null']],
    ['"show" "Users" id=".."', ["unbindable", '".."']],
    ['"show" "Users" ID', ["unknownKey", "ID", "fix", '"show" "Users" id: ID']],
    [
      '"/v1/p/:id" "person" id',
      ["wrongRoute", '"/v1/p/:id"', "suggest", '"/v1/admin/people/:id" "person" id'],
    ],
  ])("reports %s", (text, ...reports) => {
    expect(judge([nest], text)).toEqual(reports);
  });

  it("only suggests where the views may have a home-grown helper", () => {
    expect(judge([homeGrown], '"show" "UsersController" ID=1').map((report) => report[2])).toEqual([
      "suggest",
      "suggest",
    ]);
  });

  it("reports names on a helper that is never connected", () => {
    const unconnected = server({ ...helperSite(), "src/views.ts": REGISTER });
    expect(judge([unconnected], '"show" "Users" id')).toEqual([["unconnected", '"Users"']]);
    expect(judge([unconnected], '"/v1/users/:id" "show" id')).toEqual([]);
  });

  it("goes by the server that knows the names", () => {
    expect(judge([nest, homeGrown], '"about" "Home"')).toEqual([]);
    expect(judge([nest, homeGrown], '"abuot" "Home"')).toEqual([
      ["unknownAction", '"abuot"', "suggest", '"about" "Home"'],
    ]);
    expect(judge([], '"abuot" "Home"')).toEqual([]);
  });
});
