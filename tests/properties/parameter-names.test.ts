import fc from "fast-check";
import ts from "typescript";
import { expect, it } from "vitest";
import { readParameters } from "../../src/runtime/parameter-names.js";

const gap = fc.constantFrom("", " ", "\n\t", "/* a, b) */", "// ', (\n", "/**/");
const name = fc.constantFrom("id", "$", "_a", "größe", "async", "of", "名前");
const { value } = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      "1",
      "x",
      '"a,b"',
      "')'",
      '"\\""',
      "'\\\\'",
      "`a,(`",
      '"/*"',
      '"//"',
      '"`"',
      "a < b",
      "a > b",
    ),
    fc.constantFrom("6 / 2", "/[,)]/", "/'/", "`${a, b}`"),
    fc
      .tuple(
        fc.constantFrom("f(#, #)", "[#, #]", "{ a: #, b: # }", "(p, q) => (#, #)", "(#) ? 1 : #"),
        tie("value"),
        tie("value"),
      )
      .map(([shape, a, b]) => shape.replace("#", () => a).replace(/#/, () => b)),
  ),
}));
const binding = fc.oneof(name, fc.constantFrom("{ a, b = 1 }", "[a, , b]", "{ a: { b } }"));
const parameter = fc
  .tuple(gap, binding, gap, fc.option(value, { freq: 2 }))
  .map(([before, text, after, initial]) => before + text + after + (initial ? `= ${initial}` : ""));
const signature = fc
  .tuple(
    fc.constantFrom("show", "async show", "*show", "async *show", '"show"'),
    gap,
    fc.array(parameter, { maxLength: 4 }),
    fc.option(name),
  )
  .map(
    ([head, space, parameters, rest]) =>
      `${head}${space}(${[...parameters, ...(rest ? [`...${rest}`] : [])].join()}) { return (1, 2); }`,
  );

it("reads parameter names as TypeScript's parser does, or stops early", () => {
  const property = fc.property(signature, (source) => {
    const [owner] = ts
      .createSourceFile("a.js", `class A { ${source} }`, ts.ScriptTarget.Latest)
      .statements.filter(ts.isClassDeclaration);
    const expected = owner?.members
      .find(ts.isMethodDeclaration)
      ?.parameters.map(({ name: node, dotDotDotToken }) => ({
        name: ts.isIdentifier(node) ? node.text : undefined,
        isRest: !!dotDotDotToken,
      }));
    const read = readParameters(source, "show");
    const mayStop = /6 \/ 2|\/\[|\/'\/|\$\{a/.test(source);
    expect(read).toEqual(mayStop ? expected?.slice(0, read.length) : expected);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
