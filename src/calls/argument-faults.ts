// Judges values that are given by position: the arguments in an arrow, or an array.
import ts from "typescript";
import type { Parameter } from "../catalog/model.js";
import { slotsOf, takesScalar } from "../catalog/slots.js";
import { kindsOf } from "../program/types.js";
import { isNothing, unwrap } from "../syntax/nodes.js";
import { isAbsent } from "./named-faults.js";
import {
  type Check,
  type ValueFault,
  bindingFaults,
  refusal,
  requiredKeys,
} from "./value-check.js";
import { type NamedValues, readNamedValues } from "./values.js";

/** An object is written by its properties' names, also where the action reads one from another key. */
function renamedKeys({ project, target }: Check<ts.Node>, node: ts.Expression): ValueFault[] {
  const { renamed } = slotsOf(project, target.action);
  return (renamed.size ? readNamedValues(project, node).entries : []).flatMap((entry) => {
    const guess = renamed.get(entry.key);
    return guess === undefined || isAbsent(project, entry.type)
      ? []
      : { kind: "renamedKey", target, node: entry.node, key: entry.key, guess, isArgument: true };
  });
}

function faultsOf(check: Check<ts.Node>, parameter: Parameter, node: ts.Expression): ValueFault[] {
  const { project, target } = check;
  const { checker } = project;
  const { name: key, source } = parameter;
  if (source === "injected") {
    const isPlaceholder = !!(checker.getTypeAtLocation(node).flags & ts.TypeFlags.Never);
    return isPlaceholder
      ? []
      : [{ kind: "injected", target, node, key: parameter.node.name.getText() }];
  }
  if (key === undefined) return renamedKeys(check, node);

  // tsc checks the types here. That leaves what a pipe makes of a value, and literals that no path can hold.
  if (parameter.isConverted) {
    const type = checker.getTypeAtLocation(node);
    if (kindsOf(checker, type).has("object") && refusal(check, key, type)) {
      return [{ kind: "converted", target, node, key }];
    }
  }
  return ts.isStringLiteralLike(node) && source !== "query"
    ? bindingFaults(check, { key, node, type: checker.getTypeAtLocation(node) }, undefined)
    : [];
}

/** `skip` is the name of the arrow's parameter that skips an argument. */
export function argumentFaults(
  check: Check<ts.Node>,
  values: readonly ts.Expression[],
  params: NamedValues,
  skip: string | undefined,
): ValueFault[] {
  const { project, target } = check;
  const { parameters, hasUnknownKeys } = target.action;
  if (values.some(ts.isSpreadElement)) return [];

  const faults = parameters.flatMap((parameter, index) => {
    const node = values[index];
    return node && !isSkipped(node, skip) ? faultsOf(check, parameter, node) : [];
  });
  if (params.isOpen || hasUnknownKeys) return faults;

  for (const key of requiredKeys(check)) {
    const binds = (parameter: Parameter): boolean =>
      parameter.source
        ? parameter.source === "path" && (parameter.name ?? key) === key
        : parameter.name === key || !takesScalar(project, parameter);
    const isGiven =
      params.entries.some((entry) => entry.key === key) ||
      parameters.some((parameter, index) => binds(parameter) && !isSkipped(values[index], skip));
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

export function isSkipped(node: ts.Expression | undefined, skip: string | undefined): boolean {
  const inner = node && unwrap(node);
  return !inner || isNothing(inner) || (ts.isIdentifier(inner) && inner.text === skip);
}
