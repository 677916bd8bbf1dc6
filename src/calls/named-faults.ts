// Judges values that are given by name, in code or in a template.
import type ts from "typescript";
import type { Parameter } from "../catalog/model.js";
import { conventionsOf } from "../catalog/readers.js";
import { slotsOf, takesScalar } from "../catalog/slots.js";
import type { Project } from "../program/project.js";
import { kindsOf } from "../program/types.js";
import { sameIgnoringCase } from "../runtime/names.js";
import { editDistance, nearest } from "../runtime/nearest.js";
import { type Check, type ValueFault, bindingFaults, requiredKeys } from "./value-check.js";
import type { NamedValue, NamedValues } from "./values.js";

/** All that a call gives by name. */
export interface GivenValues<Token> {
  readonly values: NamedValues<Token>;
  readonly params: NamedValues<Token>;
  readonly query: NamedValues<Token>;
  /** Where a missing value is reported. */
  readonly node: Token;
  /** Whether a query may be appended by hand, as in `${url.action(...)}?q=${q}`. */
  readonly isExtended: boolean;
}

export function isAbsent({ checker }: Project, type: ts.Type): boolean {
  return [...kindsOf(checker, type)].every((kind) => kind === "absent");
}

/** `isLost` says whether a value is sure to miss the action unless it is given under a key. */
function unknownKey<Token>(
  { target, isOurs }: Check<Token>,
  { key, node }: NamedValue<Token>,
  known: readonly string[],
  { values, params, query }: GivenValues<Token>,
  isLost: (key: string) => boolean,
): ValueFault<Token> {
  const sources = [values, params, query];
  const given = sources.flatMap(({ entries }) => entries.map((entry) => entry.key));
  const free = known.filter((candidate) => !given.includes(candidate));
  const isSame = (other: string): boolean => sameIgnoringCase(other, key);
  const [meant, ...others] = free.filter(isSame);
  const doubt = (): string | undefined => {
    const isOnly = !others.length && given.filter(isSame).length === 1;
    if (meant === undefined || !isOnly) return "another key may be meant";
    if (!isOurs) return "a home-grown helper may ignore case";
    if (sources.some(({ isOpen }) => isOpen)) {
      return "a key that cannot be seen may be the right one";
    }
    return isLost(meant) ? undefined : "the action may read this key from its request";
  };
  // Few parameters are left to fill, so a rougher likeness will do than among actions.
  const isAlike = (name: string): boolean =>
    name.length + key.length > 6 && editDistance(name, key) <= 2;
  const guess = meant ?? nearest(key, free) ?? free.find(isAlike);
  return { kind: "unknownKey", target, node, key, guess, doubt: doubt() };
}

/** The keys of the `params` option that the route does not have. Each makes the call throw. */
export function strayParams<Token>(
  check: Check<Token>,
  given: GivenValues<Token>,
): ValueFault<Token>[] {
  const keys = check.plan?.keys;
  return keys
    ? given.params.entries
        .filter(({ key }) => !keys.includes(key))
        .map((entry) => unknownKey(check, entry, keys, given, () => true))
    : [];
}

/** An undecorated parameter is needed unless it is optional. Decorated ones often claim to be and are not. */
function isRequired(project: Project, parameter: Parameter): boolean {
  if (parameter.source || parameter.isOptional || !takesScalar(project, parameter)) return false;
  const kinds = kindsOf(project.checker, project.checker.getTypeAtLocation(parameter.node));
  return !kinds.has("absent") && !kinds.has("array") && !kinds.has("object");
}

function entryFaults<Token>(check: Check<Token>, given: GivenValues<Token>): ValueFault<Token>[] {
  const { project, target, plan, isOurs } = check;
  const { byKey, renamed, isOpen, readsRequest } = slotsOf(project, target.action);
  const { sharedKey, ownsRoutes } = conventionsOf(target.action.controller.framework);
  const required = requiredKeys(check);
  const routeKeys = (plan?.keys ?? []).filter((key) => key !== sharedKey || required.includes(key));
  const known = [...new Set([...byKey.keys(), ...routeKeys])];
  const areKeysKnown = !isOpen && (!!plan || (!ownsRoutes && !isOurs));
  // An action that has the request may read any key from it.
  const isLost = (key: string): boolean => required.includes(key) || !readsRequest;

  return given.values.entries.flatMap((entry) => {
    const { key, node } = entry;
    if (known.includes(key) || (key === sharedKey && readsRequest)) {
      return bindingFaults(check, entry, byKey.get(key));
    }
    if (isAbsent(project, entry.type)) return [];
    const guess = renamed.get(key);
    // A home-grown helper may turn a property's name into its key.
    if (guess !== undefined) {
      return isOurs ? { kind: "renamedKey", target, node, key, guess, isArgument: false } : [];
    }
    return areKeysKnown ? unknownKey(check, entry, known, given, isLost) : [];
  });
}

export function namedFaults<Token>(
  check: Check<Token>,
  given: GivenValues<Token>,
): ValueFault<Token>[] {
  const { project, target, plan } = check;
  const stray = strayParams(check, given);
  const faults = [...stray, ...entryFaults(check, given)];
  const sources = [given.values, given.params, given.query];
  if (stray.length || sources.some(({ isOpen }) => isOpen)) return faults;

  const needed =
    given.isExtended || target.action.hasUnknownKeys
      ? []
      : target.action.parameters.flatMap((parameter) =>
          isRequired(project, parameter) ? (parameter.name ?? []) : [],
        );
  const isGiven = (key: string): boolean =>
    sources.some(({ entries }) =>
      entries.some((entry) => entry.key === key && !isAbsent(project, entry.type)),
    ) ||
    faults.some((fault) => "guess" in fault && fault.guess === key) ||
    !!plan?.defaults?.[plan.keys.indexOf(key)];
  const missing = [...new Set([...requiredKeys(check), ...needed])].filter((key) => !isGiven(key));
  return [
    ...faults,
    ...missing.map((key) => ({ kind: "missing" as const, target, node: given.node, key })),
  ];
}
