// Modules that are loaded by a call: `import("./x")` and `require("./x")`.
import ts from "typescript";
import { resolveImport } from "../disk/resolution.js";
import { resolveModule } from "./origin.js";
import { type Project, isLibraryFile } from "./project.js";
import { type StaticValue, UNKNOWN } from "./static-value.js";

export function isLoader({ expression }: ts.CallExpression): boolean {
  return (
    expression.kind === ts.SyntaxKind.ImportKeyword ||
    (ts.isIdentifier(expression) && expression.text === "require")
  );
}

/** The module that a loader's call gives, once it is awaited. */
export function loadedModule(project: Project, call: ts.CallExpression): StaticValue {
  const [specifier] = call.arguments;
  if (!specifier || !ts.isStringLiteralLike(specifier)) return UNKNOWN;
  // In a TypeScript file, the checker does not follow `require`.
  const required = (): ts.SourceFile | undefined => {
    const found = resolveImport(specifier.text, call.getSourceFile().fileName, project.configFile);
    return found ? project.program.getSourceFile(found) : undefined;
  };
  const file = resolveModule(project, specifier) ?? required();
  if (file && !isLibraryFile(file)) {
    project.dependOn(file);
    return { kind: "namespace", node: file };
  }
  return specifier.text.startsWith(".")
    ? UNKNOWN
    : { kind: "library", module: specifier.text, path: [] };
}
