import ts from "typescript";
import { enclosingMember, isConst, nameOf, unwrap } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";
import { propertiesOf } from "./classes.js";
import { evaluate } from "./evaluate.js";
import { declarationOf, runtimeEntry } from "./origin.js";
import { projectSearch } from "./project-search.js";
import { type Project, remembered } from "./project.js";
import type { StaticValue } from "./static-value.js";

/** One of our helpers. Unless it is injected, it has its `createUrlHelper` call, where that can be traced. */
export interface OurHelper {
  readonly kind: "plain" | "nest";
  readonly creation?: ts.CallExpression;
}

const MAX_ALIASES = 16;

/** The entry point of our runtime that exports `value` as `name`, if one does. */
export function runtimeExport(value: StaticValue, name: string): "plain" | "nest" | undefined {
  return value.kind === "library" && value.path.join(".") === name
    ? runtimeEntry(value.module)
    : undefined;
}

/** The kind of helper that a call creates, if it does. */
const createdKind = remembered(
  (project, node: ts.CallExpression): OurHelper["kind"] | undefined => {
    const callee = evaluate(project, node.expression);
    if (callee.kind !== "function") return runtimeExport(callee, "createUrlHelper");
    // Imported by a path into the built package, it is a function in a declaration file.
    const { isDeclarationFile, fileName } = callee.node.getSourceFile();
    if (!isDeclarationFile || nameOf(callee.node) !== "createUrlHelper") return undefined;
    return /\/nest\.d\.[cm]?ts$/.test(fileName) ? "nest" : "plain";
  },
);

const mentions = projectSearch(
  /\bcreateUrlHelper\b/g,
  (node): node is ts.Identifier => ts.isIdentifier(node) && node.text === "createUrlHelper",
);

const creationsIn = remembered((project, file: ts.SourceFile): ts.CallExpression[] =>
  descendants(file, ts.isCallExpression).filter(
    (call) => call.arguments.length < 2 && createdKind(project, call),
  ),
);

/** The project's `createUrlHelper` calls of one kind. */
export function helperCreations(project: Project, kind: OurHelper["kind"]): ts.CallExpression[] {
  const files = new Set(mentions(project).map((node) => node.getSourceFile()));
  return [...files]
    .flatMap((file) => creationsIn(project, file))
    .filter((node) => createdKind(project, node) === kind);
}

/** The helper that a variable, parameter or property is declared to be. It needs no installed types. */
export function declaredHelper(
  project: Project,
  declaration: ts.Node | undefined,
  hops = 0,
): OurHelper | undefined {
  if (!declaration || hops > MAX_ALIASES) return undefined;
  if (ts.isExportAssignment(declaration)) {
    return traceHelper(project, declaration.expression, hops + 1);
  }
  if (
    !ts.isVariableDeclaration(declaration) &&
    !ts.isParameter(declaration) &&
    !ts.isPropertyDeclaration(declaration)
  ) {
    return undefined;
  }
  const { type, initializer } = declaration;
  const traced =
    initializer && (isConst(declaration) || ts.isPropertyDeclaration(declaration))
      ? traceHelper(project, initializer, hops + 1)
      : undefined;
  const kind =
    type && ts.isTypeReferenceNode(type)
      ? runtimeExport(evaluate(project, type.typeName), "UrlHelper")
      : undefined;
  return traced ?? (kind && { kind });
}

/** The helper that an expression leads to, by declarations alone. */
export function traceHelper(
  project: Project,
  expression: ts.Expression,
  hops = 0,
): OurHelper | undefined {
  const node = unwrap(expression);
  if (ts.isCallExpression(node)) {
    const kind = createdKind(project, node);
    return kind && { kind, creation: node };
  }
  if (ts.isIdentifier(node)) return declaredHelper(project, declarationOf(project, node), hops);
  if (!ts.isPropertyAccessExpression(node) || node.expression.kind !== ts.SyntaxKind.ThisKeyword) {
    return undefined;
  }
  const owner = enclosingMember(node)?.parent;
  return declaredHelper(
    project,
    owner && propertiesOf(owner).find((property) => nameOf(property) === node.name.text),
    hops,
  );
}
