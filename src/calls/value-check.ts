// What the checks of named and of positional values share.
import type ts from "typescript";
import { hasOwnText } from "../catalog/object-parameters.js";
import { conventionsOf } from "../catalog/readers.js";
import { type Slot, cannotBind } from "../catalog/slots.js";
import type { Project } from "../program/project.js";
import { kindsOf, literalText, membersOf } from "../program/types.js";
import { type Plan, createPlan } from "../runtime/plan.js";
import type { Scope } from "./scope.js";
import type { Target } from "./targets.js";
import type { NamedValue } from "./values.js";

export type ValueFault<Token = ts.Node> = {
  readonly target: Target<Token>;
  readonly node: Token;
  readonly key: string;
} & (
  | {
      readonly kind: "unknownKey";
      readonly guess: string | undefined;
      /** Why another key may be meant, or the value may arrive as it is. */
      readonly doubt: string | undefined;
    }
  | { readonly kind: "renamedKey"; readonly guess: string; readonly isArgument: boolean }
  | { readonly kind: "missing" | "unbound" | "injected" | "converted" }
  | { readonly kind: "unbindable"; readonly reason: string }
);

/** One call of one action, with what is known about both. */
export interface Check<Token> {
  readonly project: Project;
  readonly target: Target<Token>;
  readonly plan: Plan | undefined;
  /** Whether the helper is ours, so that what it does with a value is known. */
  readonly isOurs: boolean;
  readonly mayNestQuery: boolean;
}

function planOf({ action, app, spellings }: Target<unknown>): Plan | undefined {
  if (!spellings) return app?.planOf(action);
  try {
    return spellings.length ? createPlan(action.label, action.parameters, spellings) : undefined;
  } catch {
    return undefined;
  }
}

export function checkOf<Token>(scope: Scope, target: Target<Token>, isOurs: boolean): Check<Token> {
  const { app, action } = target;
  const owner = scope.owners.find((candidate) => candidate.app === app);
  // A home-grown helper has routes of its own, unless they are the server's.
  const hasRoutes = isOurs || conventionsOf(action.controller.framework).ownsRoutes;
  return {
    project: scope.catalog.project,
    target,
    plan: hasRoutes ? planOf(target) : undefined,
    isOurs,
    mayNestQuery: owner?.module.hasOwnQuery ?? !!app?.mayNestQuery,
  };
}

/** The path parameters that every spelling needs and that have no default. */
export function requiredKeys({ plan }: Check<unknown>): string[] {
  return (
    plan?.keys.filter(
      (_, position) =>
        !plan.defaults?.[position] && plan.layouts.every(({ mask }) => mask & (1 << position)),
    ) ?? []
  );
}

/** Why the runtime would refuse a value under `key`, whatever the parameter's type. */
export function refusal(
  { project: { checker }, isOurs, mayNestQuery, plan }: Check<unknown>,
  key: string,
  type: ts.Type,
): string | undefined {
  const kinds = [...kindsOf(checker, type)].filter((kind) => kind !== "absent");
  const [kind] = kinds.length === 1 ? kinds : [];
  const position = plan?.keys.indexOf(key) ?? -1;
  if (kind === "unwritable") return `${checker.typeToString(type)} has no text form`;
  // What a home-grown helper makes of the rest is its own affair.
  if (!isOurs || !plan) return undefined;
  if (
    kind === "object" &&
    (position >= 0 ? !membersOf(checker, type).some(hasOwnText) : !mayNestQuery)
  ) {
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

export function bindingFaults<Token>(
  check: Check<Token>,
  { key, type, node, value }: NamedValue<Token>,
  slot: Slot | undefined,
): ValueFault<Token>[] {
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
