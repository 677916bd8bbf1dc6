// Reads a list such as a module's `imports`, through constants, functions and conditions.
import ts from "typescript";
import { packageName } from "../../../disk/packages.js";
import { decorationsOf, findDecoration } from "../../../program/decorators.js";
import { evaluate, evaluateListed } from "../../../program/evaluate.js";
import { runtimeExport } from "../../../program/helper-origin.js";
import { isLoader } from "../../../program/loaders.js";
import { isMissing } from "../../../program/missing-imports.js";
import { type LibraryExport, declarationOf, followSymbol } from "../../../program/origin.js";
import { isOwnSpecifier } from "../../../program/own-specifiers.js";
import { type Project, remembered } from "../../../program/project.js";
import { type StaticValue, libraryName } from "../../../program/static-value.js";
import { changesTo } from "../../../syntax/changes.js";
import { lastName, nameOf, unwrap, valueOf } from "../../../syntax/nodes.js";
import { onlyReturned, returnsOf } from "../../../syntax/returns.js";
import { descendants } from "../../../syntax/walk.js";

/** Whether a list always holds a class and at a known place, always but anywhere, or only maybe. */
export type Presence = "placed" | "sure" | "maybe";

export interface Listing {
  readonly node: ts.ClassLikeDeclaration;
  /** The static method that is called on it, such as `forRoot`. */
  readonly method?: ts.Node | undefined;
  readonly presence: Presence;
}

/** A class or function whose source is not in the program. */
export interface Import {
  readonly node: ts.Node;
  readonly name: string;
  /** Its package's name, or else the file that declares its types. */
  readonly source: { readonly package: string } | { readonly typesFile: string };
  /** Whether it is the user's own code, as a workspace's package is. */
  readonly isOwn: boolean;
}

/** A part of a list that cannot be read. */
export interface Gap {
  readonly node: ts.Node;
  /**
   * - `missing`: it is imported from a file that is not there
   * - `computed`: it is worked out at run time
   * - `passed`: it is a dynamic module's `options.imports`, which is read where it is given
   */
  readonly kind: "missing" | "computed" | "passed";
}

export interface List {
  /** In source order. */
  readonly listings: Listing[];
  /** Controllers that it gives to a function or a dynamic module, which may serve them. */
  readonly handed: ts.ClassLikeDeclaration[];
  readonly routerTables: { node: ts.Node; table: StaticValue; presence: Presence }[];
  readonly imports: Import[];
  readonly gaps: Gap[];
  /** The specifier that `UrlModule` is imported by. */
  urlModule?: string | undefined;
}

const MAX_DEPTH = 100;

/** The values of the properties named `key`, however deep in `root`. */
export function listsIn(root: ts.Node, key: string): ts.Expression[] {
  return descendants(root, ts.isObjectLiteralElementLike).flatMap((property) =>
    nameOf(property) === key ? (valueOf(property) ?? []) : [],
  );
}

const hasModuleDecorator = remembered(
  (project, node: ts.ClassLikeDeclaration) =>
    !!findDecoration(decorationsOf(project, node), "Module"),
);

function unplaced(presence: Presence): Presence {
  return presence === "placed" ? "sure" : presence;
}

class ListReader {
  readonly list: List = { listings: [], handed: [], routerTables: [], imports: [], gaps: [] };
  readonly #seen = { placed: new Set<ts.Node>(), sure: new Set(), maybe: new Set() };
  #depth = 0;

  constructor(private readonly project: Project) {}

  read(nodes: readonly ts.Expression[], presence: Presence): void {
    for (const node of nodes) {
      if (this.#seen[presence].has(node)) continue;
      this.#seen[presence].add(node);
      if (++this.#depth > MAX_DEPTH) this.#gap(node, "computed");
      else this.#expression(unwrap(node), presence);
      this.#depth--;
    }
  }

  #gap(node: ts.Node, kind: Gap["kind"]): void {
    this.list.gaps.push({ node, kind });
  }

  #expression(node: ts.Expression, presence: Presence): void {
    if (ts.isArrayLiteralExpression(node)) this.read(node.elements, presence);
    else if (ts.isSpreadElement(node) || ts.isAwaitExpression(node)) {
      this.read([node.expression], presence);
    } else if (ts.isConditionalExpression(node)) this.#choice(node, presence);
    else if (ts.isBinaryExpression(node)) {
      const isGuard = node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
      this.read(isGuard ? [node.right] : [node.left, node.right], "maybe");
    } else if (ts.isObjectLiteralExpression(node)) this.#object(node, presence);
    else if (ts.isCallExpression(node)) this.#call(node, presence);
    else if (!ts.isOmittedExpression(node)) this.#value(node, presence);
  }

  /** What both branches name is there either way. */
  #choice({ whenTrue, whenFalse }: ts.ConditionalExpression, presence: Presence): void {
    this.read([whenTrue, whenFalse], "maybe");
    const [first = [], second = []] = [whenTrue, whenFalse]
      .map(unwrap)
      .map((branch) => (ts.isArrayLiteralExpression(branch) ? branch.elements : [branch]));
    const names = new Set(second.flatMap((item) => (ts.isIdentifier(item) ? item.text : [])));
    this.read(
      first.filter((item) => ts.isIdentifier(item) && names.has(item.text)),
      unplaced(presence),
    );
  }

  /** A dynamic module, or else a table of modules to choose from. */
  #object({ properties }: ts.ObjectLiteralExpression, presence: Presence): void {
    const isModule = properties.some(
      (property) => ts.isSpreadAssignment(property) || nameOf(property) === "module",
    );
    for (const property of properties) {
      const value = ts.isSpreadAssignment(property) ? property.expression : valueOf(property);
      const key = nameOf(property);
      if (!value) continue;
      if (!isModule || key === undefined) this.read([value], "maybe");
      else if (key === "module" || key === "imports") this.read([value], unplaced(presence));
      else if (key === "controllers") this.#hand([value]);
    }
  }

  #hand(lists: readonly ts.Expression[]): void {
    const { listings } = this.list;
    const start = listings.length;
    this.read(lists, "maybe");
    this.list.handed.push(...listings.splice(start).map(({ node }) => node));
  }

  #class(node: ts.ClassLikeDeclaration, at: ts.Node, presence: Presence, method?: ts.Node): void {
    const { isDeclarationFile, fileName } = node.getSourceFile();
    if (!isDeclarationFile) this.list.listings.push({ node, method, presence });
    else {
      const source = { typesFile: fileName };
      this.list.imports.push({ node: at, name: nameOf(node) ?? "", source, isOwn: true });
    }
  }

  #library(value: LibraryExport, node: ts.Node): void {
    const { module, path } = value;
    if (runtimeExport({ ...value, path: path.slice(0, 1) }, "UrlModule")) {
      this.list.urlModule = module;
    } else if (!/^(@nestjs\/|node:|@types\/|typescript$)/.test(module)) {
      this.list.imports.push({
        node,
        name: path[0] ?? lastName(node) ?? module,
        source: { package: packageName(module) },
        isOwn: isOwnSpecifier(this.project, module, node.getSourceFile().fileName),
      });
    }
  }

  #function(node: ts.FunctionLikeDeclaration, at: ts.Node, presence: Presence): void {
    const { parent } = node;
    const returned = returnsOf(node);
    const givesList =
      returned.some(ts.isArrayLiteralExpression) || /\[\]|Array</.test(node.type?.getText() ?? "");
    // A static method such as `forRoot` stands for its module, whose lists are read with it.
    if (ts.isClassLike(parent) && !givesList) {
      if (!node.body || hasModuleDecorator(this.project, parent)) {
        this.#class(parent, at, presence, node);
        return;
      }
    }
    if (!node.body) this.#gap(at, "computed");
    // A class that a factory makes is read as all its calls make it, and not all of those may run.
    const isFactory = node.parameters.length > 0 && descendants(node, ts.isClassLike).length > 0;
    this.read(returned, onlyReturned(node) && !isFactory ? presence : "maybe");
  }

  #value(node: ts.Expression, presence: Presence): void {
    const value = evaluateListed(this.project, node);
    if (value.kind === "class") this.#class(value.node, node, presence);
    else if (value.kind === "function") this.#function(value.node, node, presence);
    else if (value.kind === "library") this.#library(value, node);
    else if (value.kind === "namespace") this.#exports(value.node, node);
    else if (ts.isElementAccessExpression(node)) this.read([node.expression], "maybe");
    else if (value.kind !== "primitive") this.#name(node, presence);
  }

  /** All that a file exports, as in `Object.values(controllers)`. */
  #exports(owner: ts.Node, at: ts.Node): void {
    const { checker } = this.project;
    const module = checker.getSymbolAtLocation(owner);
    if (!module) this.#gap(at, "computed");
    for (const symbol of module ? checker.getExportsOfModule(module) : []) {
      const origin = followSymbol(this.project, symbol);
      if (origin?.kind === "declaration" && ts.isClassLike(origin.node)) {
        this.#class(origin.node, at, "maybe");
      }
    }
  }

  #name(node: ts.Expression, presence: Presence): void {
    const isMember = ts.isPropertyAccessExpression(node);
    const declaration = declarationOf(this.project, isMember ? node.name : node);
    const held =
      declaration &&
      (ts.isPropertyDeclaration(declaration) ? declaration.initializer : valueOf(declaration));
    if (declaration && ts.isVariableDeclaration(declaration)) {
      this.#variable(declaration, node, presence);
    } else if (declaration && ts.isClassLike(declaration)) this.#class(declaration, node, presence);
    else if (declaration && ts.isMethodDeclaration(declaration) && declaration.body) {
      this.#function(declaration, node, presence);
    } else if (held) this.read([held], "maybe");
    else if (lastName(node) === "imports") this.#gap(node, "passed");
    else if (isMember && this.#leadsToModule(node.expression)) {
      // An inherited `register`, as a configurable module has.
      this.read([node.expression], presence);
    } else this.#gap(node, isMissing(this.project, node) ? "missing" : "computed");
  }

  #leadsToModule(owner: ts.Expression): boolean {
    return evaluate(this.project, owner).kind === "class";
  }

  #variable(variable: ts.VariableDeclaration, at: ts.Node, presence: Presence): void {
    const { initializer } = variable;
    const changes = changesTo(variable);
    const onlyGrows = changes.every(
      (change) => ts.isCallExpression(change) && lastName(change.expression) === "push",
    );
    const isEmpty =
      !initializer || (ts.isArrayLiteralExpression(initializer) && !initializer.elements.length);
    // It is filled somewhere else.
    if (isEmpty && !changes.length) this.#gap(at, "computed");
    if (initializer) this.read([initializer], onlyGrows ? presence : "maybe");
    for (const change of changes) {
      const isCall = ts.isCallExpression(change);
      const added = isCall ? change.arguments : [change.right];
      const [, key] = /^[\w$]+[?!]?\.(\w+)(?!\w*\()/.exec(change.getText()) ?? [];
      if (key === "controllers") this.#hand(added);
      else if (key === undefined || key === "imports") this.read(added, "maybe");
    }
  }

  /** Reads a call of a method of arrays, objects or promises. False if it is none. */
  #builtIn(node: ts.CallExpression, presence: Presence): boolean {
    const { expression: callee, arguments: given } = node;
    if (!ts.isPropertyAccessExpression(callee)) return false;
    const method = callee.name.text;
    if (/^(Object|Array|Promise)$/.test(callee.expression.getText())) this.read(given, "maybe");
    else if (method === "concat" || method === "flat") {
      this.read([callee.expression, ...given], presence);
    } else if (method === "filter" || method === "slice") {
      this.read([callee.expression], given[0]?.getText() === "Boolean" ? presence : "maybe");
    } else if (/^(map|flatMap|then)$/.test(method)) {
      if (isMissing(this.project, callee.expression)) this.#gap(callee.expression, "missing");
      else this.read(given, "maybe");
    } else return false;
    return true;
  }

  #call(node: ts.CallExpression, presence: Presence): void {
    const { expression, arguments: given } = node;
    const callee = evaluate(this.project, expression);
    const name = lastName(expression);
    if (isLoader(node)) this.#value(node, "maybe");
    else if (libraryName(callee, "@nestjs/core") === "RouterModule.register") {
      this.list.routerTables.push({ node, table: evaluate(this.project, given[0]), presence });
    } else if (name === "forwardRef") this.read(given, unplaced(presence));
    else if (name === "registerWhen") this.read(given.slice(0, 1), "maybe");
    else if (callee.kind === "function" || !this.#builtIn(node, presence)) {
      this.read([expression], presence);
      // A package's plain function, such as `compact`, may pass a list on.
      const passesOn = callee.kind === "library" && /^[a-z]\w*$/.test(callee.path.join("."));
      if (passesOn) this.read(given.filter(ts.isArrayLiteralExpression), "maybe");
      for (const argument of given) this.#options(argument);
    }
  }

  /** The modules and controllers in what configures a dynamic module. */
  #options(argument: ts.Expression): void {
    const text = argument.getText();
    if (text.includes("imports")) this.read(listsIn(argument, "imports"), "maybe");
    if (!text.includes("Controller")) return;
    for (const name of descendants(argument, ts.isIdentifier)) {
      const value = name.text.endsWith("Controller") ? evaluate(this.project, name) : undefined;
      if (value?.kind === "class") this.list.handed.push(value.node);
    }
  }
}

export function readList(
  project: Project,
  roots: readonly ts.Expression[],
  presence: Presence = "placed",
): List {
  const reader = new ListReader(project);
  reader.read(roots, presence);
  return reader.list;
}
