import ts from "typescript";
import { cached } from "../collections/cached.js";
import { unwrap } from "../syntax/nodes.js";
import { argumentFaults } from "./argument-faults.js";
import type { ResolvedCall, Target } from "./call.js";
import { namedFaults, strayParams } from "./named-faults.js";
import { type ValueFault, checkOf } from "./value-check.js";
import { readNamedValues, readOptionValues } from "./values.js";

/** The options of a call of our helper. They follow the values, unless the arrow holds those. */
export function optionsOf(call: ResolvedCall): ts.Expression | undefined {
  const hasArguments = call.arrow?.picks.some((pick) => pick.arguments);
  return call.helper && call.rest[hasArguments ? 0 : 1];
}

function checkTarget(call: ResolvedCall, target: Target): ValueFault[] {
  const check = checkOf(call.scope, target, !!call.helper);
  const { project } = check;
  const [values, last] = target.arguments ? [undefined, call.rest[0]] : call.rest;
  const options = call.helper && last;
  const list = values && unwrap(values);
  const positional =
    target.arguments ??
    (list && ts.isArrayLiteralExpression(list) && call.helper ? list.elements : undefined);
  const { parent } = call.node;
  const given = {
    values: readNamedValues(project, positional ? undefined : values),
    params: readOptionValues(project, options, "params"),
    query: readOptionValues(project, options, "query"),
    node: values ?? target.node,
    isExtended: ts.isTemplateSpan(parent) || ts.isBinaryExpression(parent),
  };
  if (!positional) return namedFaults(check, given);

  // An argument may give a key too, so no stray one is sure to be meant for it.
  const stray = strayParams(check, {
    ...given,
    values: { entries: [], isOpen: positional.length > 0 },
  });
  const params = stray.length ? { ...given.params, isOpen: true } : given.params;
  return [...stray, ...argumentFaults(check, positional, params, call.arrow?.skip)];
}

/** What is wrong with the values of a call whose action is known. */
export const valueFaults = cached((call: ResolvedCall): readonly ValueFault[] =>
  call.method === "pattern" ? [] : call.targets.flatMap((target) => checkTarget(call, target)),
);

function keysIn(route: string): string {
  return [...route.matchAll(/[:*][\w$]*|[{}?]/g)].sort().join();
}

/** Why the values of a call in the route form, whose route is `given`, may not suit `route`. */
export function misfitDoubt(call: ResolvedCall, given: string, route: string): string | undefined {
  const { project } = call.catalog;
  const isOpen =
    readNamedValues(project, call.rest[0]).isOpen ||
    readOptionValues(project, call.rest[1], "params").isOpen;
  const isJudged = !isOpen && call.targets.every(({ spellings }) => spellings?.length);
  const suits =
    call.faults.length === 1 &&
    !valueFaults(call).length &&
    (isJudged || keysIn(given) === keysIn(route));
  return suits ? undefined : "the values may not suit that route";
}
