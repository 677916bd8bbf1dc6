// Declaring names keeps every URL, with one exception. By name, keys that no parameter takes stand
// last in the query; once an object parameter is declared, they stand where it does.
import { resolveCalls } from "../../calls/call.js";
import type { Action } from "../../catalog/model.js";
import { nameOf } from "../../syntax/nodes.js";
import type { DeclarationChange } from "../change.js";

function hasObjectBeforeName({ parameters }: Action): boolean {
  const first = parameters.findIndex(({ node, isObject }) => !isObject && !nameOf(node));
  return first >= 0 && parameters.slice(first).some(({ node }) => nameOf(node));
}

export function declarationDoubt({ catalog, actions }: DeclarationChange): string | undefined {
  const moved = actions.filter(hasObjectBeforeName);
  const calls = moved.length
    ? catalog.project.files.flatMap((file) => resolveCalls(catalog, file))
    : [];
  const affected = moved.find(({ node }) =>
    calls.some(({ targets, faults, method }) =>
      targets.length
        ? method !== "pattern" &&
          targets.some((target) => target.action.node === node && !target.arguments)
        : !faults.length,
    ),
  );
  return affected && `the keys in the query of "${affected.label}" could change their order`;
}
