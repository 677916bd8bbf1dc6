import ts from "typescript";
import { decorationsOf, findDecoration } from "../../../program/decorators.js";
import { initializerOf } from "../../../program/origin.js";
import { type Project, remembered } from "../../../program/project.js";
import { nameOf, unwrap, valueOf } from "../../../syntax/nodes.js";
import { onlyReturned } from "../../../syntax/returns.js";
import { type List, type Presence, listsIn, readList } from "./module-lists.js";

/** One pair of a module's lists: its decorator's, or that of a dynamic module which a method returns. */
export interface ModulePart {
  /** Absent for the decorator's. */
  readonly method: ts.Node | undefined;
  readonly imports: List;
  readonly controllers: List;
}

const MAX_SPREAD_DEPTH = 10;

/** What a module's metadata may have under `key`, and the parts of it that cannot be read. */
function fieldsOf(
  project: Project,
  metadata: ts.Expression,
  key: string,
  depth = 0,
): { value: ts.Expression; isRead: boolean }[] {
  const literal = depth < MAX_SPREAD_DEPTH ? initializerOf(project, metadata) : undefined;
  if (!literal || !ts.isObjectLiteralExpression(literal)) {
    return [{ value: metadata, isRead: false }];
  }
  return literal.properties.flatMap((property) => {
    if (ts.isSpreadAssignment(property)) {
      return fieldsOf(project, property.expression, key, depth + 1);
    }
    const value = nameOf(property) === key ? valueOf(property) : undefined;
    return value ? { value, isRead: true } : [];
  });
}

function decoratorList(project: Project, metadata: ts.Expression, key: string): List {
  const fields = fieldsOf(project, metadata, key);
  const list = readList(
    project,
    fields.flatMap(({ value, isRead }) => (isRead ? value : [])),
    fields.length > 1 ? "maybe" : "placed",
  );
  for (const { value, isRead } of fields) {
    if (!isRead) list.gaps.push({ node: value, kind: "computed" });
  }
  return list;
}

function methodList(project: Project, method: ts.MethodDeclaration, key: string): List {
  const lists = listsIn(method, key);
  const returned = onlyReturned(method);
  const literal = returned && unwrap(returned);
  const [only, ...others] = lists;
  const isReturned =
    !!literal &&
    ts.isObjectLiteralExpression(literal) &&
    only?.parent.parent === literal &&
    !others.length &&
    !literal.properties.some(
      (property) => ts.isSpreadAssignment(property) && property.pos > only.pos,
    );
  // Nest adds a dynamic module's imports ahead of their turn.
  const presence: Presence = isReturned ? "sure" : "maybe";
  return readList(project, lists, presence);
}

/** What `@Module` is given, or a decorator of the user's own that takes the same. */
export const moduleMetadata = remembered(
  (project, node: ts.ClassLikeDeclaration): ts.Expression | undefined => {
    const decorations = decorationsOf(project, node);
    const isLikeModule = (argument: ts.Expression | undefined): boolean =>
      !!argument &&
      ts.isObjectLiteralExpression(argument) &&
      argument.properties.some((property) =>
        /^(imports|controllers)$/.test(nameOf(property) ?? ""),
      );
    return (
      findDecoration(decorations, "Module") ??
      decorations.find(
        ({ definition, applies, arguments: [first] }) =>
          applies.includes("Module") || (definition && isLikeModule(first)),
      )
    )?.arguments[0];
  },
);

export const readModule = remembered(
  (project, node: ts.ClassLikeDeclaration): readonly ModulePart[] => {
    const metadata = moduleMetadata(project, node);
    const own = metadata && {
      method: undefined,
      imports: decoratorList(project, metadata, "imports"),
      controllers: decoratorList(project, metadata, "controllers"),
    };
    const dynamic = node.members
      .filter(ts.isMethodDeclaration)
      .filter((method) => /imports|controllers/.test(method.getText()))
      .map((method) => ({
        method,
        imports: methodList(project, method, "imports"),
        controllers: methodList(project, method, "controllers"),
      }));
    return own ? [own, ...dynamic] : dynamic;
  },
);

/** Modules with the parts of them that count, in the order that Nest scans them. */
export type Modules = Map<ts.ClassLikeDeclaration, Set<ModulePart>>;

/**
 * The modules that `roots` lead to by listings of these presences. A dynamic part
 * counts where its method is called; with `maybe`, always, as one may call another.
 */
export function modulesFrom(
  project: Project,
  roots: List["listings"],
  presences: readonly Presence[],
): Modules {
  const modules: Modules = new Map();
  const takesAll = presences.includes("maybe");
  const stack = [...roots].reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, method, presence } = next;
    if (!presences.includes(presence)) continue;
    const known = modules.get(node) ?? new Set();
    modules.set(node, known);
    const parts = readModule(project, node).filter(
      (part) => !known.has(part) && (takesAll || !part.method || part.method === method),
    );
    for (const part of parts) known.add(part);
    stack.push(...parts.flatMap(({ imports }) => imports.listings).reverse());
  }
  return modules;
}

export function partsOf(modules: Modules): ModulePart[] {
  return [...modules.values()].flatMap((parts) => [...parts]);
}
