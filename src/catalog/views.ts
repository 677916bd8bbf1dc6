import ts from "typescript";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import { evaluate } from "../program/evaluate.js";
import { remembered } from "../program/project.js";
import { descendants, lastName } from "../program/search.js";
import { stringOf } from "../program/static-value.js";

/** A view's name without its leading slash and extension. */
export function normalizeView(name: string): string {
  return name.replace(/^\.?\/|\.\w+$/g, "").toLowerCase();
}

/** The views that an action renders, by `@Render` or by a call. */
export const renderedViews = remembered(
  (project, method: ts.MethodDeclaration): readonly string[] => {
    const calls = method.body
      ? descendants(method.body, ts.isCallExpression).filter(({ expression }) =>
          /^(render|view)$/.test(lastName(expression) ?? ""),
        )
      : [];
    return [findDecoration(decorationsOf(project, method), "Render"), ...calls].flatMap((call) => {
      const name = call && stringOf(evaluate(project, call.arguments[0]));
      return name ? normalizeView(name) : [];
    });
  },
);
