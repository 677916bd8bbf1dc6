import { describe, expect, it } from "vitest";
import { TestProject } from "./support/project.js";

const BEFORE = `import { url } from "./url.js";

export class PageController {
  link(größe2: number) {
    return url.action("größe", "Bücher", { größe2 });
  }
}
`;

const AFTER = `import { url } from "./url.js";
import type { Routing } from "safe-url-runtime";
import { BücherController } from "./日本 語/bücher.js";

export class PageController {
  static routing = {
    name: "Page",
    actions: {
      link: { params: ["größe2"] },
    },
  } satisfies Routing<PageController>;

  link(größe2: number) {
    return url.action(BücherController, (c) => c.größe(größe2));
  }
}
`;

const FORMS: Record<string, (text: string) => string> = {
  "plain.ts": (text) => text,
  "bom.ts": (text) => `\uFEFF${text}`,
  "crlf.ts": (text) => text.replaceAll("\n", "\r\n"),
  "tabs.ts": (text) => text.replaceAll("  ", "\t"),
  "no-semicolons.ts": (text) => text.replaceAll(";", ""),
  "single-quotes.ts": (text) => text.replaceAll('"', "'"),
  "no-last-newline.ts": (text) => text.trimEnd(),
  "größe 🎉.ts": (text) => text,
  "jsx.tsx": (text) => text,
  "module.mts": (text) => text,
  "common.cts": (text) => text,
};

describe("source files as people save them", async () => {
  const project = new TestProject(
    {
      "src/日本 語/bücher.ts":
        'export class BücherController { static routing = { actions: { größe: { params: ["größe2"] } } }; größe(größe2: number) {} }',
      "src/url.ts":
        'import { createUrlHelper } from "safe-url-runtime";\nimport { BücherController } from "./日本 語/bücher.js";\nexport const url = createUrlHelper({ controllers: [BücherController] });',
      ...Object.fromEntries(
        Object.entries(FORMS).map(([file, form]) => [`src/${file}`, form(BEFORE)]),
      ),
    },
    { compilerOptions: { jsx: "preserve" } },
  );
  const reports = await project.lint();
  const left = await project.lint({ fix: true });

  it.each(Object.entries(FORMS))(
    "%s gets the same reports, and a fix in its form",
    (file, form) => {
      expect(reports[`src/${file}`]?.map(({ line, messageId }) => [line, messageId])).toEqual([
        [4, "unsafeName"],
        [5, "stringAction"],
      ]);
      expect(project.read(`src/${file}`)).toBe(form(AFTER));
    },
  );

  it("compiles afterwards, with nothing left to report", () => {
    expect(left).toEqual({});
    expect(project.compile()).toEqual([]);
  });
});
