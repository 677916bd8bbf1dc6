// Judges a helper call in a template by the same lookups as one in code.
import type ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import { conventionsOf } from "../catalog/readers.js";
import { cached } from "../collections/cached.js";
import { isTestFile } from "../disk/test-files.js";
import { evaluate } from "../program/evaluate.js";
import { runtimeExport, traceHelper } from "../program/helper-origin.js";
import { callSearch } from "../program/project-search.js";
import type { Fault } from "./faults.js";
import { namedFaults } from "./named-faults.js";
import { type GivenName, isRouteText } from "./names.js";
import { lookUpByRoute } from "./route-lookup.js";
import { type Scope, scopeOf } from "./scope.js";
import { type Found, lookUpNames } from "./targets.js";
import type {
  Range,
  TemplateCall,
  TemplateValue,
  TemplateValues,
  TemplateWord,
} from "./template-call.js";
import { type ValueFault, checkOf } from "./value-check.js";
import type { NamedValues } from "./values.js";

/** What a fault in a template points at. */
export interface TemplateToken {
  readonly range: Range;
  /** Of a name or a key. */
  readonly word?: TemplateWord | undefined;
  readonly isShorthand?: boolean | undefined;
}

export interface ResolvedTemplateCall {
  readonly targets: Found<TemplateToken>["targets"];
  readonly faults: readonly Fault<TemplateToken>[];
  readonly valueFaults: readonly ValueFault<TemplateToken>[];
}

const viewHelperCalls = callSearch("createViewHelper");

/** One for each helper that a server may hand to its views. Without one of ours, it is taken to be home-grown. */
const scopesOf = cached((catalog: Catalog): readonly Scope[] => {
  const { project } = catalog;
  const frameworks = new Set(catalog.controllers.map(({ framework }) => framework));
  const ours = viewHelperCalls(project).flatMap((node) => {
    const [argument] = node.arguments;
    const file = node.getSourceFile();
    const isOurs = runtimeExport(evaluate(project, node.expression), "createViewHelper");
    if (!argument || !isOurs || isTestFile(file)) return [];
    const traced = traceHelper(project, argument);
    return (traced ? [traced] : [...frameworks].map((kind) => ({ kind }))).map((helper) =>
      scopeOf(catalog, helper, file),
    );
  });
  return ours.length || !frameworks.size ? ours : [scopeOf(catalog, undefined, undefined)];
});

function nameOf(word: TemplateWord | undefined): GivenName<TemplateToken> | undefined {
  return word && { node: { range: word.range, word }, texts: [word.text], canDrop: true };
}

function typeOf(checker: ts.TypeChecker, { literal }: TemplateValue): ts.Type {
  if (!literal) return checker.getAnyType();
  const { value } = literal;
  if (typeof value === "string") return checker.getStringLiteralType(value);
  if (typeof value === "number") return checker.getNumberLiteralType(value);
  if (value === null) return checker.getNullType();
  return value ? checker.getTrueType() : checker.getFalseType();
}

function valuesOf(
  checker: ts.TypeChecker,
  values: TemplateValues | undefined,
): NamedValues<TemplateToken> {
  const entries = (values?.entries ?? []).map((entry) => ({
    key: entry.key.text,
    type: typeOf(checker, entry),
    node: { range: entry.key.range, word: entry.key, isShorthand: entry.isShorthand },
    value: entry.literal && { range: entry.literal.range },
  }));
  return { entries, isOpen: !!values?.isOpen };
}

function lookUp(
  scope: Scope,
  call: TemplateCall,
  faults: Fault<TemplateToken>[],
): Found<TemplateToken> {
  const [first, second] = [nameOf(call.action), nameOf(call.controller)];
  const hasRouteForm = scope.apps.some(({ framework }) => conventionsOf(framework).hasRouteForm);
  return hasRouteForm && first?.texts.some(isRouteText)
    ? lookUpByRoute(scope, first, second, faults)
    : lookUpNames(scope, first, second, faults);
}

function resolveIn(scope: Scope, call: TemplateCall): ResolvedTemplateCall & Found<TemplateToken> {
  const { checker } = scope.catalog.project;
  const faults: Fault<TemplateToken>[] = [];
  const found = lookUp(scope, call, faults);
  const valueFaults = found.targets.flatMap((target) =>
    namedFaults(checkOf(scope, target, !!scope.helper), {
      values: valuesOf(checker, call.values),
      params: valuesOf(checker, scope.helper && call.params),
      query: valuesOf(checker, scope.helper && call.query),
      node: call.values ? { range: call.values.range } : target.node,
      isExtended: !!call.isExtended,
    }),
  );
  return { ...found, faults, valueFaults };
}

/** The faults of a call for the server that it suits best, as any of them may be the one to render the template. */
export function resolveTemplateCall(
  servers: readonly Catalog[],
  call: TemplateCall,
): ResolvedTemplateCall {
  const readings = servers.flatMap(scopesOf).map((scope) => resolveIn(scope, call));
  return (
    readings.find(({ faults, valueFaults }) => !faults.length && !valueFaults.length) ??
    readings.find(({ targets }) => targets.length) ??
    readings.find(({ controllers }) => controllers.length) ??
    readings[0] ?? { targets: [], faults: [], valueFaults: [] }
  );
}
