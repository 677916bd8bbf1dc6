import ts from "typescript";
import { evaluate } from "./evaluate.js";
import { append } from "./multimap.js";
import { type Project, remembered, rememberedForProject } from "./project.js";
import { projectSearch } from "./search.js";
import { type StaticValue } from "./static-value.js";
import { hasFlag, nameOf } from "./syntax.js";

export interface Lineage {
  /** The class, then its bases. */
  readonly chain: readonly ts.ClassLikeDeclaration[];
  /** What the last of them extends, if that cannot be read: a library's class or a mixin. */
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

export const lineageOf = remembered((project, node: ts.ClassLikeDeclaration): Lineage => {
  const chain = [node];
  let foreignBase: StaticValue | undefined;
  for (let base = baseExpression(node); base && !foreignBase;) {
    const value = evaluate(project, base);
    if (
      value.kind === "class" &&
      !chain.includes(value.node) &&
      !value.node.getSourceFile().isDeclarationFile
    ) {
      chain.push(value.node);
      base = baseExpression(value.node);
    } else {
      foreignBase = value;
    }
  }
  return {
    chain,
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
