import ts from "typescript";
import { isTestFile } from "../disk/test-files.js";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import { evaluate } from "../program/evaluate.js";
import { projectSearch } from "../program/project-search.js";
import { type Project, rememberedForProject } from "../program/project.js";
import { stringOf } from "../program/static-value.js";
import { normalizeView } from "../routes/link.js";
import { alternatives, isAddition, lastName, nameOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/walk.js";

/** The views that an action renders, by `@Render` or by a call. */
export function renderedViews(project: Project, method: ts.MethodDeclaration): string[] {
  if (!/render|view/i.test(method.getText())) return [];
  const calls = descendants(method, ts.isCallExpression).filter(({ expression }) =>
    /^(render|view)$/.test(lastName(expression) ?? ""),
  );
  return [findDecoration(decorationsOf(project, method), "Render"), ...calls].flatMap((call) => {
    const name = call && stringOf(evaluate(project, call.arguments[0]));
    return name ? normalizeView(name) : [];
  });
}

/** The views that a project renders anywhere: in actions, filters or middleware, or as a layout. */
export interface Renderings {
  readonly names: ReadonlySet<string>;
  /** The literal start of each name that is computed. It may be empty. */
  readonly starts: readonly string[];
}

const renderings = projectSearch(
  /(?:render\w*|view\w*)\s*[(<]|layout/gi,
  (node): node is ts.CallExpression | ts.PropertyAssignment =>
    ts.isPropertyAssignment(node)
      ? /^(default)?layout$/i.test(nameOf(node) ?? "")
      : ts.isCallExpression(node) &&
        node.arguments.length > 0 &&
        /^(\w*Render|render(File|Async)?|view(Async)?)$/.test(lastName(node.expression) ?? ""),
);

function literalStart(node: ts.Expression): string {
  if (isAddition(node)) return literalStart(node.left);
  if (ts.isTemplateExpression(node)) return node.head.text;
  return ts.isStringLiteralLike(node) ? node.text : "";
}

export const allRenderings = rememberedForProject((project): Renderings => {
  const names = new Set<string>();
  const starts = new Set<string>();
  for (const node of renderings(project)) {
    const given = ts.isCallExpression(node) ? node.arguments[0] : node.initializer;
    for (const choice of given && !isTestFile(node.getSourceFile()) ? alternatives(given) : []) {
      const value = evaluate(project, choice);
      const name = stringOf(value);
      if (name !== undefined) names.add(normalizeView(name));
      else if (value.kind === "unknown") {
        starts.add(
          literalStart(choice)
            .replace(/^\.?\//, "")
            .toLowerCase(),
        );
      }
    }
  }
  return { names, starts: [...starts] };
});
