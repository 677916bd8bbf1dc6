// A Nest helper's options that disagree with its app's bootstrap, and the edit that settles them.
import ts from "typescript";
import { referToPackage } from "../../../edits/import-reference.js";
import { addProperties, removeItems } from "../../../edits/list-edits.js";
import {
  type Edit,
  type Reference,
  type Rewrite,
  insert,
  replace,
} from "../../../edits/rewrite.js";
import { hasComment } from "../../../edits/style.js";
import type { Project } from "../../../program/project.js";
import { lastName, nameOf, unwrap, valueOf } from "../../../syntax/nodes.js";
import { returnedExpressions } from "../../../syntax/returns.js";
import { fileSearch } from "../../../syntax/search.js";
import type { Catalog } from "../../catalog.js";
import { optionText } from "./module-text.js";
import {
  type HelperOptions,
  type OptionName,
  disagreements,
  givenOptions,
  optionsFor,
} from "./options.js";
import { type NestHelperSetup, nestHelpers, ownersOf } from "./setup.js";

/** A Nest helper in the linted file. */
export interface DeclaredHelper {
  readonly catalog: Catalog;
  readonly setup: NestHelperSetup;
}

export interface OptionFault {
  readonly node: ts.Node;
  readonly option: OptionName;
  /** What the app calls for, as code. Absent if the option is to go. */
  readonly wanted: string | undefined;
  /** It settles all of the helper's faults at once. */
  readonly rewrite: Rewrite | undefined;
  /** Why the rewrite may not be the right one. */
  readonly doubt: string | undefined;
}

/** The calls in a file that may create a helper, by syntax alone. */
export const candidateHelpers = fileSearch(
  /\bcreateUrlHelper\b/g,
  (node): node is ts.Identifier => ts.isIdentifier(node) && lastName(node) === "createUrlHelper",
);

export function declaredHelpers(catalog: Catalog, file: ts.SourceFile): DeclaredHelper[] {
  return (candidateHelpers(file).length ? nestHelpers(catalog.project) : [])
    .filter(({ node }) => node.getSourceFile() === file)
    .map((setup) => ({ catalog, setup }));
}

function optionsLiteral({
  arguments: [given],
}: ts.CallExpression): ts.ObjectLiteralExpression | undefined {
  const value = given && unwrap(given);
  const [literal] =
    value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value))
      ? returnedExpressions(value.body)
      : [value];
  return literal && ts.isObjectLiteralExpression(literal) ? literal : undefined;
}

function settle(
  project: Project,
  call: ts.CallExpression,
  wanted: HelperOptions,
  names: readonly OptionName[],
): Rewrite | undefined {
  const file = call.getSourceFile();
  const references: Reference[] = [];
  const texts = names.map((name) => ({
    name,
    text: optionText(file, wanted, name, (exported) => {
      const reference = referToPackage(project, file, "@nestjs/common", exported, false);
      references.push(reference);
      return reference.text;
    }),
  }));
  const pairs = (entries: typeof texts): string[] =>
    entries.flatMap(({ name, text }) => (text ? `${name}: ${text}` : []));
  if (!call.arguments.length) {
    return {
      node: call,
      references,
      edits: [insert(call.arguments.pos, `{ ${pairs(texts).join(", ")} }`)],
    };
  }
  const literal = optionsLiteral(call);
  if (!literal || literal.properties.some(ts.isSpreadAssignment)) return undefined;

  const { properties } = literal;
  const stale = properties.filter((property) => names.some((name) => name === nameOf(property)));
  const textFor = (property: ts.ObjectLiteralElementLike): string | undefined =>
    pairs(texts.filter(({ name }) => name === nameOf(property)))[0];
  const added = pairs(
    texts.filter(({ name }) => !stale.some((property) => nameOf(property) === name)),
  );
  const removed = stale.filter((property) => !textFor(property));
  const edits: Edit[] =
    removed.length === properties.length
      ? [replace(literal, added.length ? `{ ${added.join(", ")} }` : "{}")]
      : [
          ...stale.flatMap((property) =>
            removed.includes(property) ? [] : replace(property, textFor(property) ?? ""),
          ),
          ...removeItems(properties, new Set(removed)),
          ...(added.length ? [addProperties(literal, added)] : []),
        ];
  const losesComment = removed.length
    ? hasComment(literal)
    : stale.some((node) => hasComment(node));
  return losesComment
    ? undefined
    : {
        node: call,
        edits,
        references,
        dropped: stale.flatMap((property) => valueOf(property) ?? []),
      };
}

export function optionFaults({ catalog, setup }: DeclaredHelper): OptionFault[] {
  const { project } = catalog;
  const { node: call } = setup;
  const given = givenOptions(setup.options);
  const owners = ownersOf(project, setup, catalog.appsOf("nest"));
  const verdicts = owners.map((app) => {
    const wanted = optionsFor(app.routing);
    // What the bootstrap does not show for sure is no measure for the helper.
    return { wanted, names: app.doubtAboutSetup ? [] : disagreements(given, wanted) };
  });
  const [first] = verdicts;
  if (!first || verdicts.some(({ names }) => !names.length)) return [];

  const { wanted, names } = first;
  const rewrite = settle(project, call, wanted, names);
  const doubt = owners.length > 1 ? "several apps may use this helper" : undefined;
  return names.map((option) => ({
    node:
      optionsLiteral(call)?.properties.find((property) => nameOf(property) === option) ??
      call.expression,
    option,
    wanted: optionText(call.getSourceFile(), wanted, option, String),
    rewrite,
    doubt,
  }));
}
