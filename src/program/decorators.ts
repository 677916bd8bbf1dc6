import ts from "typescript";
import { cached } from "../collections/cached.js";
import { decoratorsOf, lastName } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";
import { evaluate } from "./evaluate.js";
import { type LibraryExport, constantOf } from "./origin.js";
import { type Project, remembered } from "./project.js";
import { type StaticValue, libraryName } from "./static-value.js";

export interface Decoration {
  readonly node: ts.Decorator;
  /** Its name as written. */
  readonly name: string;
  /** Its name in `@nestjs/common`, whatever it is imported as. */
  readonly nestName: string | undefined;
  /** For one of the user's own: its function, or the value of its constant. */
  readonly definition: ts.Node | undefined;
  /** For one of the user's own: the Nest decorators that it applies. */
  readonly applies: readonly string[];
  readonly isFromNest: boolean;
  readonly arguments: readonly ts.Expression[];
}

const MAX_NESTING = 4;

function appliedBy(project: Project, body: ts.Node, depth: number): string[] {
  return descendants(body, ts.isCallExpression).flatMap((call) => {
    const callee = evaluate(project, call.expression);
    if (callee.kind === "function" && depth < MAX_NESTING && callee.node !== body) {
      return appliedBy(project, callee.node, depth + 1);
    }
    return libraryName(callee, "@nestjs/common") ?? [];
  });
}

/** The Nest decorators that a function or a constant's value calls. */
export const appliedByDefinition = remembered((project, node: ts.Node) =>
  appliedBy(project, node, 1),
);

function definitionOf(
  project: Project,
  callee: ts.Expression,
  value: StaticValue,
): ts.Node | undefined {
  if (value.kind === "function") return value.node;
  return value.kind === "unknown" ? constantOf(project, callee) : undefined;
}

/** A file's named imports from Nest. Most decorators are among them, and need no checker. */
const nestImports = cached((file: ts.SourceFile): ReadonlyMap<string, LibraryExport> => {
  const imports = new Map<string, LibraryExport>();
  for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const module = ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : "";
    const bindings = module.startsWith("@nestjs/") ? importClause?.namedBindings : undefined;
    for (const { name, propertyName = name } of bindings && ts.isNamedImports(bindings)
      ? bindings.elements
      : []) {
      imports.set(name.text, { kind: "library", module, path: [propertyName.text] });
    }
  }
  return imports;
});

export function readDecoration(project: Project, node: ts.Decorator): Decoration {
  const { expression } = node;
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const value =
    (ts.isIdentifier(callee) ? nestImports(callee.getSourceFile()).get(callee.text) : undefined) ??
    evaluate(project, callee);
  const definition = definitionOf(project, callee, value);
  return {
    node,
    name: lastName(callee) ?? "",
    nestName: libraryName(value, "@nestjs/common"),
    definition,
    applies: definition ? appliedByDefinition(project, definition) : [],
    isFromNest: value.kind === "library" && value.module.startsWith("@nestjs/"),
    arguments: ts.isCallExpression(expression) ? expression.arguments : [],
  };
}

/** A declaration's decorators, top first. */
export function decorationsOf(project: Project, node: ts.Node): Decoration[] {
  return decoratorsOf(node).map((decorator) => readDecoration(project, decorator));
}

export function findDecoration(
  decorations: readonly Decoration[],
  ...nestNames: string[]
): Decoration | undefined {
  return decorations.find(({ nestName }) => nestName !== undefined && nestNames.includes(nestName));
}
