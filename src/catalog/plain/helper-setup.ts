import type ts from "typescript";
import { evaluate, evaluateReturned } from "../../program/evaluate.js";
import { helperCreations } from "../../program/helper-origin.js";
import { type Project, remembered } from "../../program/project.js";
import { dataOf, fieldOf, isAbsent, itemsOf, stringOf } from "../../program/static-value.js";
import type { RouteOptions } from "../../runtime/conventional-route.js";

/** What a `createUrlHelper` call is given. */
export interface HelperSetup {
  readonly node: ts.CallExpression;
  /** Absent if one of them cannot be read. */
  readonly routeOptions: RouteOptions | undefined;
  readonly classes: readonly ts.ClassLikeDeclaration[];
  /** `"partial"` if the list has more than `classes`. */
  readonly list: "none" | "partial" | "whole";
  /** Whether the list is read as the helper's module loads. */
  readonly isEager: boolean;
  readonly origin: string | undefined;
  readonly mayNestQuery: boolean;
}

const readSetup = remembered((project, node: ts.CallExpression): HelperSetup => {
  const options = evaluate(project, node.arguments[0]);
  const controllers = fieldOf(options, "controllers");
  const items = itemsOf(
    controllers.kind === "function" ? evaluateReturned(project, controllers.node) : controllers,
  );
  const classes = items.flatMap((item) =>
    item.kind === "class" && !item.node.getSourceFile().isDeclarationFile ? item.node : [],
  );
  const properties = new Map(
    ["route", "defaults", "nameCase", "basePath"].map((key) => [key, fieldOf(options, key)]),
  );
  return {
    node,
    routeOptions: dataOf({ kind: "object", properties, isOpen: false })?.data as
      RouteOptions | undefined,
    classes,
    list: isAbsent(controllers) ? "none" : classes.length < items.length ? "partial" : "whole",
    isEager: !isAbsent(controllers) && controllers.kind !== "function",
    origin: stringOf(fieldOf(options, "origin")),
    mayNestQuery: !isAbsent(fieldOf(options, "stringifyQuery")),
  };
});

export function helperSetups(project: Project): HelperSetup[] {
  return helperCreations(project, "plain").map((node) => readSetup(project, node));
}
