import ts from "typescript";
import { evaluateAssuming } from "../../program/evaluate.js";
import { declarationOf } from "../../program/origin.js";
import type { Project } from "../../program/project.js";
import { lastName, projectSearch } from "../../program/search.js";
import { stringOf } from "../../program/static-value.js";
import { isConst, isTestFile, nameOf, unwrap } from "../../program/syntax.js";

const prefixProperties = projectSearch(
  /prefix["']?\s*:/gi,
  (node): node is ts.PropertyAssignment =>
    ts.isPropertyAssignment(node) && /prefix$/i.test(nameOf(node) ?? ""),
);

function fallbackOf(project: Project, node: ts.Expression): string | undefined {
  return stringOf(evaluateAssuming(project, node, { takesFallbacks: true }));
}

/** The `apiPrefix` of `config.get("app.apiPrefix")`, also by way of a constant. */
function settingKey(project: Project, node: ts.Expression): string | undefined {
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  const call = unwrap((declaration && isConst(declaration) && declaration.initializer) || node);
  if (!ts.isCallExpression(call) || !lastName(call.expression)?.startsWith("get")) return undefined;
  const [key] = call.arguments;
  return key && ts.isStringLiteralLike(key) ? key.text.split(".").at(-1) : undefined;
}

/** The default of a prefix that is known only at run time: beside it, or where its setting is defined. */
export function guessPrefix(project: Project, node: ts.Expression): string | undefined {
  const fallback = fallbackOf(project, node);
  const key = fallback === undefined ? settingKey(project, unwrap(node)) : undefined;
  // A bare `prefix` is as likely a cache's or a logger's.
  if (!key || key.toLowerCase() === "prefix") return fallback;
  const [only, ...others] = new Set(
    prefixProperties(project)
      .filter((property) => nameOf(property) === key && !isTestFile(property.getSourceFile()))
      .map(({ initializer }) => fallbackOf(project, initializer)),
  );
  return others.length ? undefined : only;
}
