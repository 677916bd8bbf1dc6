import ts from "typescript";
import { evaluate } from "../../program/evaluate.js";
import { isHelperCreation } from "../../program/helper-origin.js";
import { type Project, remembered } from "../../program/project.js";
import { descendants, projectSearch } from "../../program/search.js";
import {
  type StaticValue,
  UNKNOWN,
  dataOf,
  fieldOf,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../program/static-value.js";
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

function returnedValue(project: Project, { body }: ts.FunctionLikeDeclaration): StaticValue {
  if (!body || !ts.isBlock(body)) return body ? evaluate(project, body) : UNKNOWN;
  const [only, ...others] = body.statements;
  return only && !others.length && ts.isReturnStatement(only)
    ? evaluate(project, only.expression)
    : UNKNOWN;
}

const readSetup = remembered((project, node: ts.CallExpression): HelperSetup => {
  const options = evaluate(project, node.arguments[0]);
  const controllers = fieldOf(options, "controllers");
  const items = itemsOf(
    controllers.kind === "function" ? returnedValue(project, controllers.node) : controllers,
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

const mentions = projectSearch(
  /\bcreateUrlHelper\b/g,
  (node): node is ts.Identifier => ts.isIdentifier(node) && node.text === "createUrlHelper",
);

const creationsIn = remembered((project, file: ts.SourceFile): ts.CallExpression[] =>
  descendants(file, ts.isCallExpression).filter(
    (call) => call.arguments.length < 2 && isHelperCreation(project, call),
  ),
);

export function helperSetups(project: Project): HelperSetup[] {
  const files = new Set(mentions(project).map((node) => node.getSourceFile()));
  return [...files]
    .flatMap((file) => creationsIn(project, file))
    .map((node) => readSetup(project, node));
}
