// Injects Nest's UrlHelper into a class that has none.
import ts from "typescript";
import { referToPackage } from "../edits/import-reference.js";
import { appendItems, insertMember } from "../edits/list-edits.js";
import { freeName } from "../edits/names-in-file.js";
import { type Edit, type Reference, insert } from "../edits/rewrite.js";
import { styleOf } from "../edits/style.js";
import {
  baseExpression,
  className,
  lineageOf,
  propertiesOf,
  subclassesOf,
} from "../program/classes.js";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import type { Project } from "../program/project.js";
import { referencesTo } from "../program/references.js";
import { enclosingMember, hasFlag, lastName, nameOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";

/** Calls that take a class for Nest to build or look up, or for a URL. */
const TAKES_CLASS = /^(Use\w+|Inject|get|resolve|apply|forRoutes|action|absolute|redirect|link)$/;
const NAMES_CLASS = /^(provide|useClass|useExisting)$/;

/** Whether a use of a class leaves building it to Nest, and does not mind a new private member. */
function leavesItToNest(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isArrayLiteralExpression(parent)) {
    return !ts.isPropertyAccessExpression(parent.parent) && !ts.isForOfStatement(parent.parent);
  }
  if (ts.isPropertyAssignment(parent)) return NAMES_CLASS.test(nameOf(parent) ?? "");
  if (ts.isCallExpression(parent)) return TAKES_CLASS.test(lastName(parent.expression) ?? "");
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text !== "prototype";
  if (ts.isArrowFunction(parent)) return parent.parent.getText().startsWith("forwardRef(");
  if (ts.isExpressionWithTypeArguments(parent)) {
    return (
      ts.isHeritageClause(parent.parent) && parent.parent.token === ts.SyntaxKind.ExtendsKeyword
    );
  }
  if (!ts.isTypeReferenceNode(parent)) return false;
  const holder = parent.parent;
  return (
    ts.isCallExpression(holder) ||
    (ts.isParameter(holder) && ts.isConstructorDeclaration(holder.parent)) ||
    (ts.isPropertyDeclaration(holder) && !holder.initializer)
  );
}

/** Whether only Nest builds a class. Uses under another name are not followed, so they count against it. */
function isBuiltByNest(project: Project, node: ts.ClassLikeDeclaration): boolean {
  const name = className(node);
  if (!name || hasFlag(node, ts.ModifierFlags.Default) || /\bnew this\b/.test(node.getText())) {
    return false;
  }
  return (
    !project.files.some(({ text }) => text.includes(`${name} as `)) &&
    referencesTo(project, node).every(leavesItToNest)
  );
}

function parameterEdit(
  owner: ts.ClassLikeDeclaration,
  constructor: ts.ConstructorDeclaration | undefined,
  parameter: string,
): Edit {
  const firstMethod = owner.members.findIndex((member) => !ts.isPropertyDeclaration(member));
  if (!constructor) {
    return insertMember(owner, [`constructor(${parameter}) {}`], owner.members[firstMethod - 1]);
  }
  const last = constructor.parameters.at(-1);
  return last ? appendItems(last, [parameter]) : insert(constructor.parameters.pos, parameter);
}

/** `this.url`, with the edits that inject it, if Nest is the one to construct the class around `site`. */
export function injectHelper(
  project: Project,
  site: ts.Node,
  specifier: string,
): Reference | undefined {
  const owner = enclosingMember(site)?.parent;
  if (
    !owner ||
    !findDecoration(decorationsOf(project, owner), "Controller", "Injectable", "Catch")
  ) {
    return undefined;
  }
  const subclasses = subclassesOf(project, owner);
  if (![owner, ...subclasses].every((node) => isBuiltByNest(project, node))) return undefined;

  const file = site.getSourceFile();
  const constructor = owner.members.findLast(ts.isConstructorDeclaration);
  const family = [...lineageOf(project, owner).chain, ...subclasses];
  const taken = [
    ...family.flatMap((node) => [...node.members, ...propertiesOf(node)]).map(nameOf),
    ...(constructor ? descendants(constructor, ts.isIdentifier).map(({ text }) => text) : []),
  ];
  // Relatives may get a helper in the same run, and two private properties of one name clash.
  const isInFamily = family.length > 1;
  const name = freeName(
    isInFamily ? [`urlFor${className(owner) ?? ""}`] : ["url", "urlHelper"],
    (candidate) => taken.includes(candidate),
  );

  const type = referToPackage(project, file, specifier, "UrlHelper", false);
  // A constructor that others call or inherit, or that ends in optional parameters, is left as it is.
  const asProperty =
    !!project.options.erasableSyntaxOnly ||
    subclasses.length > 0 ||
    (constructor
      ? constructor.parameters.some(
          (node) => node.questionToken ?? node.initializer ?? node.dotDotDotToken,
        )
      : !!baseExpression(owner));
  const inject =
    asProperty || !project.options.emitDecoratorMetadata
      ? referToPackage(project, file, "@nestjs/common", "Inject", false)
      : undefined;
  const declaration = `${inject ? `@${inject.text}(${type.text}) ` : ""}private readonly ${name}${asProperty ? "!" : ""}: ${type.text}`;
  const edit = asProperty
    ? insertMember(owner, [declaration + styleOf(file).semicolon])
    : parameterEdit(owner, constructor, declaration);
  return {
    text: `this.${name}`,
    imports: [...type.imports, ...(inject?.imports ?? [])],
    shared: [edit],
  };
}
