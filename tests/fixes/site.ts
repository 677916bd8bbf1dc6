// Runs fix cases side by side in one project: before the fix and after it.
import tseslint from "typescript-eslint";
import { beforeAll, describe, expect, it } from "vitest";
import {
  type Files,
  type LintOptions,
  type ProjectOptions,
  TestProject,
} from "../support/project.js";

export interface FixCase {
  /** A module whose default export gives the URLs. It is saved in `src/cases`. */
  code: string;
  /** What the fixed module must hold. */
  has?: string[];
  lacks?: string[];
  /** The intended result, where the original was wrong. */
  intended?: unknown;
  /** The rules that still report, where no fix is safe. */
  left?: string[];
  /** What the report says of why, where a `no-hardcoded-url` report is left. */
  because?: string;
  /** The typescript-eslint rules that may newly report, as they trust a type that the fix does not. */
  distrusts?: string[];
}

const MAIN = `
const results = {};
for (const name of process.argv.slice(2)) {
  const module = await import(\`./out/cases/\${name}.js\`);
  try {
    results[name] = await (module.default.default ?? module.default)();
  } catch (error) {
    results[name] = { threw: String(error) };
  }
}
console.log(JSON.stringify(results));`;

export function describeFixes(
  title: string,
  files: Files,
  cases: Record<string, FixCase>,
  options: ProjectOptions & LintOptions = {},
) {
  describe(title, () => {
    const names = Object.keys(cases);
    const project = new TestProject(
      {
        ...files,
        ...Object.fromEntries(
          Object.entries(cases).map(([name, { code }]) => [`src/cases/${name}.ts`, code]),
        ),
        "main.mjs": MAIN,
      },
      { ...options, compilerOptions: { noUnusedLocals: true, ...options.compilerOptions } },
    );
    const strictLint = () =>
      project.lint({ files: ["src/cases"], config: [tseslint.configs.strictTypeChecked] });
    const ruleIds = (messages: { ruleId: string | null }[] = [], prefix: string) =>
      messages.flatMap(({ ruleId }) =>
        ruleId?.startsWith(prefix) ? ruleId.slice(prefix.length) : [],
      );
    const run = () => project.run<Record<string, unknown>>("main.mjs", ...names);
    const measure = async () => {
      expect(project.compile()).toEqual([]);
      const before = { urls: await run(), lint: await strictLint() };
      const left = await project.lint({ fix: true, config: options.config });
      return {
        before,
        left,
        errors: project.compile(),
        after: { urls: await run(), lint: await strictLint() },
      };
    };
    let result: Awaited<ReturnType<typeof measure>>;
    beforeAll(async () => {
      result = await measure();
    });

    it("type-checks after one run of the fixer", () => {
      expect(result.errors).toEqual([]);
    });

    it.each(Object.entries(cases))(
      "%s",
      (
        name,
        {
          code,
          has = [],
          lacks = [],
          intended,
          because,
          distrusts = [],
          left = because ? ["no-hardcoded-url"] : [],
        },
      ) => {
        const { before, after } = result;
        const file = `src/cases/${name}.ts`;
        const fixed = project.read(file);
        for (const text of has) expect(fixed).toContain(text);
        for (const text of lacks) expect(fixed).not.toContain(text);
        if (!has.length) expect(fixed).toBe(code);
        expect(ruleIds(result.left[file], "safe-url/")).toEqual(left);
        if (because) expect(result.left[file]?.[0]?.message).toContain(because);

        if (intended === undefined) expect(before.urls[name]).not.toHaveProperty("threw");
        else expect(before.urls[name]).not.toEqual(intended);
        expect(after.urls[name]).toEqual(intended ?? before.urls[name]);
        const known = ruleIds(before.lint[file], "@typescript-eslint/");
        expect(
          ruleIds(after.lint[file], "@typescript-eslint/").filter((id) => !known.includes(id)),
        ).toEqual(distrusts);
      },
    );
  });
}
