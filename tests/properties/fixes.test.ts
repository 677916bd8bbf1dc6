import fc from "fast-check";
import { expect, it } from "vitest";
import { type Files, TestProject } from "../support/project.js";

/** Ways to write a value of each type, with hazards for an arrow among them. */
const VALUES = {
  number: ["7", "next()", "await later()", "maybe.n", "c", '"8"', "/* n */ 9", "loose"],
  string: ['"a b"', "String(next())", "maybe.s", "_", "`${c}/x`"],
  boolean: ["false", "next() > 1"],
  "string[]": ['["a", "b"]', "[_, maybe.s]"],
};

const SETUP = `
  let count = 0;
  const next = () => ++count, later = async () => next(), c = 5, _ = "under";
  const maybe: { n?: number; s?: string } = { n: 1, s: "s" };
  let loose: number | undefined = 3;
  const forget = () => { loose = undefined; };
  if (!maybe.n || !maybe.s || !loose) throw new Error(String(forget));`;

const parameter = fc.record({
  type: fc.constantFrom(...(Object.keys(VALUES) as (keyof typeof VALUES)[])),
  isOptional: fc.boolean(),
  isGiven: fc.boolean(),
  pick: fc.nat(),
  order: fc.nat(),
});

const site = fc.record({
  parameters: fc.tuple(
    fc.shuffledSubarray(["id", "tab", "page", "toString", "größe"], { maxLength: 4 }),
    fc.array(parameter, { minLength: 4, maxLength: 4 }),
  ),
  takesRequest: fc.boolean(),
  isDefaultExport: fc.boolean(),
  place: fc.constantFrom("own file", "apart", "imported by the controller"),
  name: fc.constantFrom('"run"', '"RUN"', "NAME"),
  shape: fc.constantFrom("{ # }", "{ # }", "{ ...{ # } }", "{ # }, { query: { n: next() } }"),
});

function filesFor(
  index: number,
  {
    parameters: [names, details],
    takesRequest,
    isDefaultExport,
    place,
    name,
    shape,
  }: typeof site extends fc.Arbitrary<infer Site> ? Site : never,
): Files {
  const id = `Site${String(index)}`;
  const parameters = details
    .flatMap((detail, position) =>
      names[position]
        ? {
            ...detail,
            key: names[position],
            type: names[position] === "id" ? ("number" as const) : detail.type,
          }
        : [],
    )
    .sort((a, b) => +a.isOptional - +b.isOptional);
  const declared = [
    ...(takesRequest ? ["request: Request"] : []),
    ...parameters.map(({ key, isOptional, type }) => `${key}${isOptional ? "?" : ""}: ${type}`),
  ];
  const given = parameters
    .filter(({ isOptional, isGiven }) => isGiven || !isOptional)
    .sort((a, b) => a.order - b.order);
  const values = shape.replace("#", () =>
    given
      .map(({ key, type, pick }) => `${key}: ${VALUES[type][pick % VALUES[type].length] ?? ""}`)
      .join(", "),
  );

  const link = `import { url } from "./url.js";
    ${name === "NAME" ? 'const NAME = "run";' : ""}
    export async function link() {${SETUP}
      return [url.action(${name}, "${id}", ${values}), count, c, _, typeof later];
    }`;
  const controller = `export ${isDefaultExport ? "default " : ""}class ${id}Controller { run(${declared.join(", ")}) {} }`;
  const reexport = place === "apart" ? "" : `export { link } from "./${id}-link.js";\n`;
  return place === "own file"
    ? {
        [`src/${id}.ts`]: `${link}\n${controller}`,
        [`src/${id}-link.ts`]: `export { link } from "./${id}.js";`,
      }
    : { [`src/${id}.ts`]: reexport + controller, [`src/${id}-link.ts`]: link };
}

it("fixes generated call sites so that they type-check, build the same URLs and need no second fix", async () => {
  // Many sites share each program, as compiling is what takes the time.
  const property = fc.asyncProperty(
    fc.array(site, { minLength: 80, maxLength: 80 }),
    async (sites) => {
      const ids = sites.map((_, index) => `Site${String(index)}`);
      const imports = sites.map(({ isDefaultExport }, index) =>
        `import ${isDefaultExport ? "#Controller" : "{ #Controller }"} from "./#.js";`.replaceAll(
          "#",
          ids[index] ?? "",
        ),
      );
      const project = new TestProject(
        {
          ...Object.fromEntries(
            sites.flatMap((generated, index) => Object.entries(filesFor(index, generated))),
          ),
          "src/url.ts": `import { createUrlHelper } from "safe-url-runtime";\n${imports.join("\n")}
          export const url = createUrlHelper({ controllers: () => [${ids.map((id) => `${id}Controller`).join()}] });`,
          "src/main.ts": `console.log(JSON.stringify([${ids.map((id) => `await (await import("./${id}-link.js")).link()`).join()}]));`,
        },
        { compilerOptions: { noUnusedLocals: true } },
      );
      expect(project.compile()).toEqual([]);
      const before = await project.run("out/main.js");

      expect(await project.lint({ fix: true })).toEqual({});
      expect(project.compile()).toEqual([]);
      expect(await project.run("out/main.js")).toEqual(before);
      expect(
        (await project.eslint({ fix: true }).lintFiles(["src"])).filter(({ output }) => output),
      ).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 2, endOnFailure: true });
});
