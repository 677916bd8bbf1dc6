// Where on disk an expression such as `join(__dirname, "..", "public")` points.
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { evaluate } from "./evaluate.js";
import { declarationOf } from "./origin.js";
import type { Project } from "./project.js";
import { lastName } from "./search.js";
import { stringOf } from "./static-value.js";
import { isAddition, isConst, unwrap } from "./syntax.js";
import { foldersAbove } from "./workspace.js";

const MAX_DEPTH = 32;

/** One guess at how the built app runs. */
interface Layout {
  readonly cwd: string;
  /** A folder that the build puts between its own and the modules', as in `dist/src`. */
  readonly nesting: string;
}

/** The expression behind a name, if that is a constant's. */
export function initializerOf(project: Project, expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  const declaration = ts.isIdentifier(node) ? declarationOf(project, node) : undefined;
  return declaration && isConst(declaration) && declaration.initializer
    ? unwrap(declaration.initializer)
    : node;
}

function pathIn(project: Project, root: ts.Expression, layout: Layout): string | undefined {
  function all(nodes: readonly ts.Expression[], depth: number): string[] | undefined {
    const parts = nodes.map((node) => read(node, depth + 1));
    return parts.every((part) => part !== undefined) ? parts : undefined;
  }

  function call(node: ts.CallExpression | ts.NewExpression, depth: number): string | undefined {
    const parts = all(node.arguments ?? [], depth);
    const [first = "", second = ""] = parts ?? [];
    switch (parts && lastName(node.expression)) {
      case "cwd":
        return layout.cwd;
      case "join":
        return join(...(parts ?? []));
      case "resolve":
        return resolve(layout.cwd, ...(parts ?? []));
      case "dirname":
        return dirname(first);
      case "URL":
        return join(dirname(second), first);
      case "fileURLToPath":
      case "normalize":
        return first;
      default:
        return undefined;
    }
  }

  function read(expression: ts.Expression, depth: number): string | undefined {
    const node = unwrap(expression);
    if (depth > MAX_DEPTH) return undefined;
    const folder = join(dirname(node.getSourceFile().fileName), layout.nesting);
    if (/^(__dirname|import\.meta\.dirname)$/.test(node.getText())) return folder;
    if (/^(__filename|import\.meta\.(url|filename))$/.test(node.getText())) {
      return join(folder, "module.js");
    }
    if (ts.isCallOrNewExpression(node)) return call(node, depth);
    if (isAddition(node)) return all([node.left, node.right], depth)?.join("");
    if (ts.isTemplateExpression(node)) {
      const { head, templateSpans: spans } = node;
      return all(
        spans.map(({ expression }) => expression),
        depth,
      )?.reduce((text, part, index) => text + part + (spans[index]?.literal.text ?? ""), head.text);
    }
    const initializer = initializerOf(project, node);
    return initializer === node ? stringOf(evaluate(project, node)) : read(initializer, depth + 1);
  }

  const path = read(root, 0);
  return path === undefined ? undefined : resolve(layout.cwd, path);
}

function existingPath(
  project: Project,
  expression: ts.Expression,
  exists: (path: string) => boolean,
): string | undefined {
  const home = dirname(expression.getSourceFile().fileName);
  const packages = foldersAbove(home).filter((folder) =>
    ts.sys.fileExists(join(folder, "package.json")),
  );
  // An app starts in its package, or in the workspace around that.
  return (packages.length ? packages.slice(0, 2) : [dirname(home)])
    .flatMap((cwd) => ["", "src"].map((nesting) => pathIn(project, expression, { cwd, nesting })))
    .find((path) => path !== undefined && exists(path));
}

/** The folder in the source tree that an expression names, if it can be read and is there. */
export function folderAt(project: Project, expression: ts.Expression): string | undefined {
  return existingPath(project, expression, (path) => ts.sys.directoryExists(path));
}

/** The same for a file. */
export function fileAt(project: Project, expression: ts.Expression): string | undefined {
  return existingPath(project, expression, (path) => ts.sys.fileExists(path));
}
