import ts from "typescript";
import { decorationsOf, findDecoration } from "../../program/decorators.js";
import { evaluate, evaluateListed } from "../../program/evaluate.js";
import { runtimeExport } from "../../program/helper-origin.js";
import { declarationOf } from "../../program/origin.js";
import { type Project, remembered } from "../../program/project.js";
import { descendants, walk } from "../../program/search.js";
import { type StaticValue, libraryName } from "../../program/static-value.js";
import { isConst, nameOf, valueOf } from "../../program/syntax.js";

/** What an expression such as a module's `imports` refers to, through constants and functions. */
export interface Mentions {
  readonly classes: Set<ts.ClassLikeDeclaration>;
  /** The arguments of `RouterModule.register` calls. */
  readonly routerTables: StaticValue[];
  /** The specifier that `UrlModule` is imported by. */
  urlModule?: string | undefined;
  /** Whether it may hold classes that cannot be seen. */
  isOpen: boolean;
}

export interface NestModule {
  readonly imports: Mentions;
  readonly controllers: Mentions;
}

/** In a call, the arguments configure a module, except those of these few, which pass modules on. */
const PASSES_MODULES = /(^|\.)(forwardRef|registerWhen|concat|filter|flat|resolve)$/;

const MAX_DEPTH = 100;

export function readMentions(project: Project, roots: readonly ts.Node[]): Mentions {
  const mentions: Mentions = { classes: new Set(), routerTables: [], isOpen: false };
  const seen = new Set<ts.Node>();
  let depth = 0;

  /** Visits nodes at once, so that classes stay in source order. */
  function visitOnly(...nodes: ts.Node[]): false {
    for (const node of nodes) {
      if (seen.has(node)) continue;
      seen.add(node);
      if (depth >= MAX_DEPTH) mentions.isOpen = true;
      else {
        depth++;
        walk(node, visit);
        depth--;
      }
    }
    return false;
  }

  function visitName(node: ts.Identifier | ts.PropertyAccessExpression): boolean {
    const value = evaluateListed(project, node);
    if (value.kind === "class") mentions.classes.add(value.node);
    else if (value.kind === "function") {
      // A static method such as `forRoot` stands for its module, whose lists are read with it.
      if (ts.isClassLike(value.node.parent)) mentions.classes.add(value.node.parent);
      else if (value.node.body) visitOnly(value.node.body);
    } else if (value.kind === "library") {
      if (runtimeExport({ ...value, path: value.path.slice(0, 1) }, "UrlModule")) {
        mentions.urlModule = value.module;
      }
    } else if (ts.isPropertyAccessExpression(node)) visitOnly(node.expression);
    else if (value.kind !== "primitive") {
      const declaration = declarationOf(project, node);
      const isFixed =
        declaration &&
        isConst(declaration) &&
        declaration.initializer &&
        !declaration.getSourceFile().text.includes(`${node.text}.push(`);
      if (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer) {
        visitOnly(declaration.initializer);
      }
      mentions.isOpen ||= !isFixed;
    }
    return false;
  }

  function visit(node: ts.Node): boolean {
    if (ts.isTypeNode(node)) return false;
    if (ts.isConditionalExpression(node)) return visitOnly(node.whenTrue, node.whenFalse);
    if (ts.isPropertyAssignment(node)) return visitOnly(node.initializer);
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) return visitName(node);
    if (!ts.isCallExpression(node)) return true;

    const callee = evaluate(project, node.expression);
    if (libraryName(callee, "@nestjs/core") === "RouterModule.register") {
      mentions.routerTables.push(evaluate(project, node.arguments[0]));
    }
    const isLoader =
      node.expression.kind === ts.SyntaxKind.ImportKeyword ||
      /^require$|^Object\./.test(node.expression.getText());
    mentions.isOpen ||= isLoader;
    visitOnly(node.expression);
    if (PASSES_MODULES.test(node.expression.getText())) visitOnly(...node.arguments);
    // `forRootAsync({ imports })` loads those modules too.
    return visitOnly(...node.arguments.flatMap((argument) => listsIn(argument, "imports")));
  }

  visitOnly(...roots);
  return mentions;
}

function listsIn(root: ts.Node, key: string): ts.Expression[] {
  return descendants(root, ts.isObjectLiteralElementLike).flatMap((property) =>
    nameOf(property) === key ? (valueOf(property) ?? []) : [],
  );
}

/** A module's lists: those in its decorator, and those in the dynamic modules that its methods return. */
export const readModule = remembered((project, node: ts.ClassLikeDeclaration): NestModule => {
  const [options] = findDecoration(decorationsOf(project, node), "Module")?.arguments ?? [];
  const isReadable =
    !options ||
    (ts.isObjectLiteralExpression(options) && !options.properties.some(ts.isSpreadAssignment));
  const read = (key: string): Mentions => {
    const lists = (options ?? node.members.some(ts.isMethodDeclaration)) ? listsIn(node, key) : [];
    const mentions = readMentions(project, lists);
    mentions.isOpen ||= !isReadable;
    return mentions;
  };
  return { imports: read("imports"), controllers: read("controllers") };
});

export interface ModuleGraph {
  /** In the order that Nest scans them, which is the order of their routes. */
  readonly modules: ReadonlyMap<ts.ClassLikeDeclaration, NestModule>;
  /** Whether there may be more modules or controllers. */
  readonly isOpen: boolean;
}

export function readModuleGraph(project: Project, roots: Mentions): ModuleGraph {
  const modules = new Map<ts.ClassLikeDeclaration, NestModule>();
  let isOpen = roots.isOpen || !roots.classes.size;
  const stack = [...roots.classes].reverse();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (modules.has(node)) continue;
    const module = readModule(project, node);
    modules.set(node, module);
    isOpen ||= module.imports.isOpen || module.controllers.isOpen;
    stack.push(...[...module.imports.classes].reverse());
  }
  return { modules, isOpen };
}
