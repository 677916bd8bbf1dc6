import ts from "typescript";
import { append } from "../collections/multimap.js";
import { hasFlag, nameOf, unwrap } from "../syntax/nodes.js";
import { onlyReturned } from "../syntax/returns.js";
import { type Bindings, bindArguments, evaluate, evaluateAssuming } from "./evaluate.js";
import { constantOf } from "./origin.js";
import { projectSearch } from "./project-search.js";
import { type Project, remembered, rememberedForProject } from "./project.js";
import { type StaticValue, UNKNOWN, libraryName } from "./static-value.js";

export interface Lineage {
  /** The class, then its bases. */
  readonly chain: readonly ts.ClassLikeDeclaration[];
  /** For each of them that a mixin makes, the arguments that the mixin is given. */
  readonly bindings: ReadonlyMap<ts.Node, Bindings>;
  /** What the last of them extends, if that cannot be read, such as a library's class. */
  readonly foreignBase?: StaticValue | undefined;
  /** Whether one of their files is half-typed, so that members may be missing or garbled. */
  readonly isBroken: boolean;
}

export function className(node: ts.ClassLikeDeclaration): string | undefined {
  return (
    node.name?.text ?? (ts.isVariableDeclaration(node.parent) ? nameOf(node.parent) : undefined)
  );
}

export function baseExpression(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    ?.expression;
}

/** How many mixins and constants deep a base is followed. */
const MAX_MIXIN_DEPTH = 20;

interface Base {
  readonly value: StaticValue;
  readonly bindings?: Bindings | undefined;
}

/** Whether a function only declares and returns, and so leaves its class as it is written. */
function onlyDeclares({ body }: ts.FunctionLikeDeclaration): boolean {
  return (body && ts.isBlock(body) ? body.statements : []).every(
    (statement) =>
      ts.isDeclarationStatement(statement) ||
      ts.isVariableStatement(statement) ||
      ts.isReturnStatement(statement),
  );
}

/** The class that an `extends` clause leads to, through mixins such as `Crud(User, { path })`. */
function readBase(
  project: Project,
  expression: ts.Expression,
  bindings: Bindings | undefined,
  depth = 0,
): Base {
  const node = unwrap(expression);
  if (depth > MAX_MIXIN_DEPTH) return { value: UNKNOWN };
  if (!ts.isCallExpression(node)) {
    const value = bindings
      ? evaluateAssuming(project, node, { values: bindings })
      : evaluate(project, node);
    const initializer = value.kind === "unknown" && constantOf(project, node);
    return initializer ? readBase(project, initializer, bindings, depth + 1) : { value, bindings };
  }

  const callee = evaluate(project, node.expression);
  const [first] = node.arguments;
  if (first && libraryName(callee, "@nestjs/common") === "mixin") {
    return readBase(project, first, bindings, depth + 1);
  }
  const returned =
    callee.kind === "function" && onlyDeclares(callee.node) && onlyReturned(callee.node);
  if (!returned) return { value: UNKNOWN };
  const inner = new Map(bindArguments(project, callee.node, node.arguments, bindings));
  // In `A(B(Base))`, the class that `A` extends is read with the arguments of `B`.
  for (const [index, parameter] of callee.node.parameters.entries()) {
    const argument = node.arguments[index];
    if (!argument || !ts.isCallExpression(unwrap(argument))) continue;
    const passed = readBase(project, argument, bindings, depth + 1);
    const isClass = [passed.value, inner.get(parameter)].some((value) => value?.kind === "class");
    if (!isClass) continue;
    for (const entry of passed.bindings ?? []) if (!inner.has(entry[0])) inner.set(...entry);
    inner.set(parameter, passed.value);
  }
  return readBase(project, returned, inner, depth + 1);
}

export const lineageOf = remembered((project, node: ts.ClassLikeDeclaration): Lineage => {
  const chain = [node];
  const bindings = new Map<ts.Node, Bindings>();
  let foreignBase: StaticValue | undefined;
  for (let last = node, base = baseExpression(node); base && !foreignBase;) {
    const { value, bindings: given } = readBase(project, base, bindings.get(last));
    if (
      value.kind === "class" &&
      !chain.includes(value.node) &&
      !value.node.getSourceFile().isDeclarationFile
    ) {
      last = value.node;
      chain.push(last);
      if (given) bindings.set(last, given);
      base = baseExpression(last);
    } else {
      foreignBase = value;
    }
  }
  return {
    chain,
    bindings,
    foreignBase,
    isBroken: chain.some(
      (owner) => project.program.getSyntacticDiagnostics(owner.getSourceFile()).length > 0,
    ),
  };
});

/** A class's instance members by name, inherited ones included. For overloads it has the implementation. */
export function instanceMembers(
  chain: readonly ts.ClassLikeDeclaration[],
): Map<string, ts.ClassElement> {
  const members = new Map<string, ts.ClassElement>();
  for (const owner of chain) {
    for (const member of owner.members) {
      const name = nameOf(member);
      if (
        name === undefined ||
        hasFlag(member, ts.ModifierFlags.Static | ts.ModifierFlags.Ambient)
      ) {
        continue;
      }
      if (!members.has(name) || members.get(name)?.parent === owner) members.set(name, member);
    }
  }
  return members;
}

const derivedClasses = projectSearch(
  /\bextends\b/g,
  (node): node is ts.ClassLikeDeclaration => ts.isClassLike(node) && !!baseExpression(node),
);

const subclassIndex = rememberedForProject((project) => {
  const index = new Map<ts.Node, ts.ClassLikeDeclaration[]>();
  for (const node of derivedClasses(project)) {
    for (const base of lineageOf(project, node).chain.slice(1)) append(index, base, node);
  }
  return index;
});

export function subclassesOf(
  project: Project,
  node: ts.ClassLikeDeclaration,
): readonly ts.ClassLikeDeclaration[] {
  return subclassIndex(project).get(node) ?? [];
}

/** A class's properties, with those that its constructor declares. */
export function propertiesOf(
  node: ts.ClassLikeDeclaration,
): (ts.PropertyDeclaration | ts.ParameterDeclaration)[] {
  return node.members.flatMap<ts.PropertyDeclaration | ts.ParameterDeclaration>((member) => {
    if (ts.isConstructorDeclaration(member)) {
      return member.parameters.filter((parameter) =>
        ts.isParameterPropertyDeclaration(parameter, member),
      );
    }
    return ts.isPropertyDeclaration(member) ? member : [];
  });
}
