import ts from "typescript";
import { isTestFile } from "../../../disk/test-files.js";
import { evaluateAssuming } from "../../../program/evaluate.js";
import { initializerOf } from "../../../program/origin.js";
import { projectSearch } from "../../../program/project-search.js";
import type { Project } from "../../../program/project.js";
import { stringOf } from "../../../program/static-value.js";
import { lastName, nameOf } from "../../../syntax/nodes.js";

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
  const call = initializerOf(project, node);
  if (!ts.isCallExpression(call) || !lastName(call.expression)?.startsWith("get")) return undefined;
  const [key] = call.arguments;
  return key && ts.isStringLiteralLike(key) ? key.text.split(".").at(-1) : undefined;
}

/** The default of a prefix that is known only at run time: beside it, or where its setting is defined. */
export function guessPrefix(project: Project, node: ts.Expression): string | undefined {
  const fallback = fallbackOf(project, node);
  const key = fallback === undefined ? settingKey(project, node) : undefined;
  // A bare `prefix` is as likely a cache's or a logger's.
  if (!key || key.toLowerCase() === "prefix") return fallback;
  const [only, ...others] = new Set(
    prefixProperties(project)
      .filter((property) => nameOf(property) === key && !isTestFile(property.getSourceFile()))
      .map(({ initializer }) => fallbackOf(project, initializer)),
  );
  return others.length ? undefined : only;
}
