import ts from "typescript";
import { type NamedValue, type NamedValues, readNamedValues, readOptionValues } from "./values.js";
import type { Parameter } from "../catalog/model.js";
import { cached } from "../program/cached.js";
import type { Project } from "../program/project.js";
import { isNothing, unwrap } from "../program/syntax.js";
import { kindsOf, literalText } from "../program/types.js";
import { sameIgnoringCase } from "../runtime/names.js";
import { nearest } from "../runtime/nearest.js";
import type { Plan } from "../runtime/plan.js";
import type { ResolvedCall, Target } from "./call.js";
import { type Slot, cannotBind, slotsOf, takesScalar } from "../catalog/slots.js";

export type ValueFault = {
  readonly target: Target;
  readonly node: ts.Node;
  readonly key: string;
} & (
  | {
      readonly kind: "unknownKey";
      readonly guess: string | undefined;
      readonly isCaseOnly: boolean;
    }
  | { readonly kind: "missing" | "unbound" | "injected" }
  | { readonly kind: "unbindable"; readonly reason: string }
);

/** One call of one action, with what is known about both. */
interface Check {
  readonly project: Project;
  readonly call: ResolvedCall;
  readonly target: Target;
  readonly plan: Plan | undefined;
}

/** The path parameters that every spelling needs and that have no default. */
function requiredKeys({ plan }: Check): string[] {
  return (
    plan?.keys.filter(
      (_, position) =>
        !plan.defaults?.[position] && plan.layouts.every(({ mask }) => mask & (1 << position)),
    ) ?? []
  );
}

function isAbsent({ checker }: Project, type: ts.Type): boolean {
  return [...kindsOf(checker, type)].every((kind) => kind === "absent");
}

/** Why the runtime would refuse a value under `key`, whatever the parameter's type. */
function refusal(
  { project: { checker }, call, target, plan }: Check,
  key: string,
  type: ts.Type,
): string | undefined {
  const kinds = [...kindsOf(checker, type)].filter((kind) => kind !== "absent");
  const [kind] = kinds.length === 1 ? kinds : [];
  const position = plan?.keys.indexOf(key) ?? -1;
  if (kind === "unwritable") return `${checker.typeToString(type)} has no text form`;
  // What a home-grown helper makes of the rest is its own affair.
  if (!call.helper || !plan) return undefined;
  if (kind === "object" && (position >= 0 || !target.app?.mayNestQuery)) {
    return "an object is not a single value; pass its properties";
  }
  if (position < 0) return undefined;
  if (kind === "array" && !(plan.wildcards & (1 << position))) {
    return "a path parameter takes no array";
  }
  const text = literalText(checker, type);
  return text !== undefined && /^\.{0,2}$/.test(text)
    ? `"${text}" cannot be a path segment`
    : undefined;
}

function bindingFault(
  check: Check,
  { key, type, node, value }: NamedValue,
  slot: Slot | undefined,
): ValueFault[] {
  const { checker } = check.project;
  const show = (shown: ts.Type): string => checker.typeToString(shown.getNonNullableType());
  const reason =
    refusal(check, key, type) ??
    (slot && cannotBind(check.project, type, slot)
      ? `${show(type)} cannot be read as ${show(slot.type)}`
      : undefined);
  return reason
    ? [{ kind: "unbindable", target: check.target, node: value ?? node, key, reason }]
    : [];
}

function unknownKey(
  { target }: Check,
  { key, node }: NamedValue,
  free: readonly string[],
): ValueFault {
  const sameLetters = free.filter((candidate) => sameIgnoringCase(candidate, key));
  return {
    kind: "unknownKey",
    target,
    node,
    key,
    guess: sameLetters[0] ?? nearest(key, free),
    isCaseOnly: sameLetters.length === 1,
  };
}

/** A plain action needs each parameter that is not optional. Nest's often claim to be required and are not. */
function isRequired({ project }: Check, parameter: Parameter): boolean {
  if (parameter.source || parameter.isOptional || !takesScalar(project, parameter)) return false;
  const kinds = kindsOf(project.checker, project.checker.getTypeAtLocation(parameter.node));
  return !kinds.has("absent") && !kinds.has("array") && !kinds.has("object");
}

function checkNamed(
  check: Check,
  values: NamedValues,
  elsewhere: readonly NamedValues[],
): ValueFault[] {
  const { project, call, target, plan } = check;
  const slots = slotsOf(project, target.action);
  const required = requiredKeys(check);
  const isPlain = target.action.controller.framework === "plain";
  // The conventional route's `id` is there for the actions that take one.
  const routeKeys =
    plan?.keys.filter((key) => !isPlain || key !== "id" || required.includes(key)) ?? [];
  const known = [...new Set([...slots.byKey.keys(), ...routeKeys])];
  const free = known.filter((key) => !values.entries.some((entry) => entry.key === key));
  const areKeysKnown = !slots.isOpen && (!!plan || (isPlain && !call.helper));

  const faults = values.entries.flatMap((entry) => {
    if (known.includes(entry.key)) return bindingFault(check, entry, slots.byKey.get(entry.key));
    return areKeysKnown && !isAbsent(project, entry.type) ? unknownKey(check, entry, free) : [];
  });

  const sources = [values, ...elsewhere];
  if (sources.some(({ isOpen }) => isOpen)) return faults;
  // A query may be appended by hand, as in `${url.action(...)}?q=${q}`.
  const isExtended = ts.isTemplateSpan(call.node.parent) || ts.isBinaryExpression(call.node.parent);
  const needed =
    isExtended || target.action.hasUnknownKeys
      ? []
      : target.action.parameters.flatMap((parameter) =>
          isRequired(check, parameter) ? (parameter.name ?? []) : [],
        );
  const isGiven = (key: string): boolean =>
    sources.some(({ entries }) =>
      entries.some((entry) => entry.key === key && !isAbsent(project, entry.type)),
    ) ||
    faults.some((fault) => fault.kind === "unknownKey" && fault.guess === key) ||
    !!plan?.defaults?.[plan.keys.indexOf(key)];
  const missing = [...new Set([...required, ...needed])].filter((key) => !isGiven(key));
  return [
    ...faults,
    ...missing.map((key) => ({
      kind: "missing" as const,
      target,
      node: call.rest[0] ?? target.node,
      key,
    })),
  ];
}

function checkArguments(
  check: Check,
  values: readonly ts.Expression[],
  params: NamedValues,
): ValueFault[] {
  const { project, call, target } = check;
  const { checker } = project;
  const { parameters, hasUnknownKeys } = target.action;
  if (values.some(ts.isSpreadElement)) return [];
  const isSkipped = (node: ts.Expression | undefined): boolean => {
    const inner = node && unwrap(node);
    return (
      !inner || isNothing(inner) || (ts.isIdentifier(inner) && inner.text === call.arrow?.skip)
    );
  };

  const faults = parameters.flatMap((parameter, index): ValueFault[] => {
    const node = values[index];
    if (!node || isSkipped(node)) return [];
    if (parameter.source === "injected") {
      const isPlaceholder = !!(checker.getTypeAtLocation(node).flags & ts.TypeFlags.Never);
      return isPlaceholder
        ? []
        : [{ kind: "injected", target, node, key: parameter.node.name.getText() }];
    }
    // tsc checks the types here, so only literals that no path can hold are left.
    const isLiteral = ts.isStringLiteralLike(node) && parameter.source !== "query";
    return isLiteral && parameter.name
      ? bindingFault(
          check,
          { key: parameter.name, node, type: checker.getTypeAtLocation(node) },
          undefined,
        )
      : [];
  });
  if (params.isOpen || hasUnknownKeys) return faults;

  for (const key of requiredKeys(check)) {
    const binds = (parameter: Parameter): boolean =>
      parameter.source
        ? parameter.source === "path" && (parameter.name ?? key) === key
        : parameter.name === key || !takesScalar(project, parameter);
    const isGiven =
      params.entries.some((entry) => entry.key === key) ||
      parameters.some((parameter, index) => binds(parameter) && !isSkipped(values[index]));
    const position = parameters.findIndex(({ name, source }) => name === key && source !== "query");
    if (!isGiven) {
      faults.push({
        kind: position < 0 ? "unbound" : "missing",
        target,
        node: values[position] ?? target.node,
        key,
      });
    }
  }
  return faults;
}

function checkTarget(call: ResolvedCall, target: Target): ValueFault[] {
  const { project } = call.catalog;
  // A home-grown helper has routes of its own, except on Nest.
  const plan =
    (call.helper ?? target.app?.framework === "nest")
      ? target.app?.planOf(target.action)
      : undefined;
  const check = { project, call, target, plan };
  const [values, options] = target.arguments ? [undefined, call.rest[0]] : call.rest;
  const params = readOptionValues(project, call.helper && options, "params");
  const stray = plan
    ? params.entries
        .filter(({ key }) => !plan.keys.includes(key))
        .map((entry) => unknownKey(check, entry, plan.keys))
    : [];
  const remaining = stray.length ? { ...params, isOpen: true } : params;

  const list = values && unwrap(values);
  const positional =
    target.arguments ??
    (list && ts.isArrayLiteralExpression(list) && call.helper ? list.elements : undefined);
  if (positional) return [...stray, ...checkArguments(check, positional, remaining)];
  return [
    ...stray,
    ...checkNamed(check, readNamedValues(project, values), [
      remaining,
      readOptionValues(project, call.helper && options, "query"),
    ]),
  ];
}

/** What is wrong with the values of a call whose action is known. */
export const valueFaults = cached((call: ResolvedCall): readonly ValueFault[] =>
  call.method === "pattern" ? [] : call.targets.flatMap((target) => checkTarget(call, target)),
);
