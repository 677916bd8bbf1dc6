// How an app lets a request name another verb than it is sent with.
import ts from "typescript";
import { isTestFile } from "../../disk/test-files.js";
import { evaluate } from "../../program/evaluate.js";
import { projectSearch } from "../../program/project-search.js";
import { type Project, rememberedForProject } from "../../program/project.js";
import { callOf } from "../../program/references.js";
import { fieldOf, isAbsent, itemsOf, stringOf } from "../../program/static-value.js";
import type { VerbOverride, VerbSource } from "../../routes/table.js";
import { lastName, nameOf, unwrap } from "../../syntax/nodes.js";
import { usesOf } from "../../syntax/scopes.js";
import { descendants } from "../../syntax/walk.js";
import { type RequestChange, requestChanges } from "./request-changes.js";

const PLACES: ReadonlyMap<string | undefined, VerbSource["place"]> = new Map([
  ["query", "query"],
  ["searchParams", "query"],
  ["body", "field"],
  ["headers", "header"],
]);
const POST = ["POST"];
/** Where Fastify's plugins look for `_method`. */
const PLUGINS: ReadonlyMap<string, VerbSource["place"]> = new Map([
  ["fastify-method-override", "field"],
  ["fastify-method-override-wrapper", "query"],
]);

/** Where `node` reads a key of the query, the body or the headers, with the key if that is known. */
function readsAt(project: Project, node: ts.Node): Partial<VerbSource>[] {
  if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && node.initializer) {
    const owner = unwrap(node.initializer);
    const place = PLACES.get(lastName(ts.isBinaryExpression(owner) ? owner.left : owner));
    const keys = node.name.elements.map(({ name, propertyName = name }) =>
      nameOf({ name: propertyName }),
    );
    return place ? keys.map((key) => ({ place, key })) : [];
  }
  if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return [];
  const owner = lastName(unwrap(node.expression));
  const key = lastName(node);
  const call = callOf(node);
  if (call) {
    const place = /^_?req/.test(owner ?? "") ? "header" : PLACES.get(owner);
    const isGetter = place && (key === "get" || key === "header");
    return isGetter ? [{ place, key: stringOf(evaluate(project, call.arguments[0])) }] : [];
  }
  const place = PLACES.get(owner);
  if (!place) return [];
  const isComputed = ts.isElementAccessExpression(node);
  return [{ place, key: isComputed ? stringOf(evaluate(project, node.argumentExpression)) : key }];
}

/** The parts of a request that a function reads, unless that cannot be told. */
function sourcesIn(project: Project, code: ts.Node): VerbSource[] | undefined {
  const reads = descendants(code, (node): node is ts.Node => !ts.isToken(node)).flatMap((node) =>
    readsAt(project, node),
  );
  const sources = reads.flatMap(({ place, key }) =>
    place && key ? { place, key: place === "header" ? key.toLowerCase() : key } : [],
  );
  // Only a key that is named for it is sure to be the one, and not a content type beside it.
  const isRead = sources.length === 1 || sources.some(({ key }) => /method|verb/i.test(key));
  return isRead && sources.length === reads.length ? sources : undefined;
}

function sourcesOfGetter(
  project: Project,
  getter: ts.Expression | undefined,
): VerbOverride["sources"] {
  const value = evaluate(project, getter);
  if (value.kind === "function") return sourcesIn(project, value.node);
  const key = isAbsent(value) ? "X-HTTP-Method-Override" : stringOf(value);
  if (key === undefined) return undefined;
  return [/^x-/i.test(key) ? { place: "header", key: key.toLowerCase() } : { place: "query", key }];
}

/** What `methodOverride(getter, options)` sets up. */
function configuredBy(project: Project, call: ts.CallExpression): VerbOverride {
  const [getter, options] = call.arguments;
  const methods = fieldOf(evaluate(project, options), "methods");
  const isDefault = methods.kind === "primitive" && methods.value === undefined;
  const listed = itemsOf(methods).flatMap((item) => stringOf(item) ?? []);
  const isListed = methods.kind === "array" && listed.length === methods.items.length;
  return {
    sources: sourcesOfGetter(project, getter),
    verbs: isDefault ? POST : isListed ? listed : undefined,
  };
}

const specifiers = projectSearch(
  /method-?override[\w-]*["']/gi,
  (node): node is ts.StringLiteral =>
    ts.isStringLiteral(node) &&
    !node.text.startsWith(".") &&
    (ts.isImportDeclaration(node.parent) ||
      ts.isExternalModuleReference(node.parent) ||
      (ts.isCallExpression(node.parent) &&
        /^(require|import)$/.test(node.parent.expression.getText()))),
);

/** The expressions that stand for what a module specifier loads. */
function usesOfModule({ parent }: ts.StringLiteral): ts.Node[] {
  if (ts.isImportDeclaration(parent)) {
    const names = parent.importClause ? descendants(parent.importClause, ts.isIdentifier) : [];
    return names.flatMap((name) => usesOf({ name } as ts.NamedDeclaration));
  }
  const holder = parent.parent;
  return ts.isImportEqualsDeclaration(holder) || ts.isVariableDeclaration(holder)
    ? usesOf(holder)
    : [parent];
}

function fromPackage(project: Project, specifier: ts.StringLiteral): VerbOverride[] {
  const uses = usesOfModule(specifier);
  const isExpress = /^(@nest-middlewares\/)?method-override$/.test(specifier.text);
  const calls = uses.flatMap(
    (use) =>
      callOf(/^(default|configure)$/.test(lastName(use.parent) ?? "") ? use.parent : use) ?? [],
  );
  if (isExpress && calls.length) return calls.map((call) => configuredBy(project, call));
  const place = PLUGINS.get(specifier.text);
  return uses.length ? [{ sources: place && [{ place, key: "_method" }], verbs: POST }] : [];
}

function handWritten(project: Project, { middleware, assignment }: RequestChange): VerbOverride {
  const tested = descendants(middleware, ts.isBinaryExpression).flatMap((test) =>
    test.end <= assignment.pos && /^_?req\w*(\.raw)?\.method\b/.test(test.left.getText())
      ? (stringOf(evaluate(project, test.right))?.toUpperCase() ?? [])
      : [],
  );
  // Any other test may as well be of the verbs that it leaves alone.
  const isForOne = tested.length === 1 && /^(POST|HEAD)$/.test(tested.join());
  return { sources: sourcesIn(project, middleware), verbs: isForOne ? tested : undefined };
}

export const overridesIn = rememberedForProject((project): readonly VerbOverride[] => [
  ...specifiers(project).flatMap((specifier) =>
    isTestFile(specifier.getSourceFile()) ? [] : fromPackage(project, specifier),
  ),
  ...requestChanges(project, "method").map((change) => handWritten(project, change)),
]);
