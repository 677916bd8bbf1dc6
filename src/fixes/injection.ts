// Injects Nest's UrlHelper into a class that has none.
import ts from "typescript";
import {
  baseExpression,
  className,
  lineageOf,
  propertiesOf,
  subclassesOf,
} from "../program/classes.js";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import { evaluate } from "../program/evaluate.js";
import { append } from "../program/multimap.js";
import { type Project, rememberedForProject } from "../program/project.js";
import { descendants, lastName, projectSearch } from "../program/search.js";
import { enclosingMember, nameOf } from "../program/syntax.js";
import { referToPackage } from "../edits/import-reference.js";
import { appendItems, insertMember } from "../edits/list-edits.js";
import { freeName } from "../edits/names-in-file.js";
import { type Edit, type Reference, insert } from "../edits/rewrite.js";
import { styleOf } from "../edits/style.js";

const constructions = projectSearch(/\bnew\s+[\w$.]*[A-Z]/g, ts.isNewExpression);

const constructionsByName = rememberedForProject((project) => {
  const byName = new Map<string | undefined, ts.NewExpression[]>();
  for (const node of constructions(project)) append(byName, lastName(node.expression), node);
  return byName;
});

/** Whether the program calls `new` on a class. Nest injects nothing then. */
function isBuiltByHand(project: Project, node: ts.ClassLikeDeclaration): boolean {
  return (constructionsByName(project).get(className(node)) ?? []).some(({ expression }) => {
    const value = evaluate(project, expression);
    return value.kind === "class" && value.node === node;
  });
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
  if ([owner, ...subclasses].some((node) => isBuiltByHand(project, node))) return undefined;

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
