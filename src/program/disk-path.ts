// Where on disk an expression such as `joinPath(__dirname, "..", "public")` points.
import ts from "typescript";
import { isFile, isFolder } from "../disk/files.js";
import { absolutePath, folderOf, foldersAbove, joinPath } from "../disk/paths.js";
import { isAddition, lastName, unwrap } from "../syntax/nodes.js";
import { evaluate } from "./evaluate.js";
import { initializerOf } from "./origin.js";
import type { Project } from "./project.js";
import { stringOf } from "./static-value.js";

const MAX_DEPTH = 32;

/** One guess at how the built app runs. */
interface Layout {
  readonly cwd: string;
  /** A folder that the build puts between its own and the modules', as in `dist/src`. */
  readonly nesting: string;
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
        return joinPath(...(parts ?? []));
      case "resolve":
        return absolutePath(layout.cwd, ...(parts ?? []));
      case "dirname":
        return folderOf(first);
      case "URL":
        return joinPath(folderOf(second), first);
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
    const folder = joinPath(folderOf(node.getSourceFile().fileName), layout.nesting);
    if (/^(__dirname|import\.meta\.dirname)$/.test(node.getText())) return folder;
    if (/^(__filename|import\.meta\.(url|filename))$/.test(node.getText())) {
      return joinPath(folder, "module.js");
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
  return path === undefined ? undefined : absolutePath(layout.cwd, path);
}

function existingPath(
  project: Project,
  expression: ts.Expression,
  exists: (path: string) => boolean,
): string | undefined {
  const home = folderOf(expression.getSourceFile().fileName);
  const packages = foldersAbove(home).filter((folder) => isFile(joinPath(folder, "package.json")));
  // An app starts in its package, or in the workspace around that.
  return (packages.length ? packages.slice(0, 2) : [folderOf(home)])
    .flatMap((cwd) => ["", "src"].map((nesting) => pathIn(project, expression, { cwd, nesting })))
    .find((path) => path !== undefined && exists(path));
}

/** The folder in the source tree that an expression names, if it can be read and is there. */
export function folderAt(project: Project, expression: ts.Expression): string | undefined {
  return existingPath(project, expression, isFolder);
}

/** The same for a file. */
export function fileAt(project: Project, expression: ts.Expression): string | undefined {
  return existingPath(project, expression, isFile);
}
