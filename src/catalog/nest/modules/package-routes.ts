// The routes in a package's built files. Its types have lost the decorators, but its code still calls them.
import ts from "typescript";
import { watchPath } from "../../../disk/files.js";
import { kept } from "../../../disk/freshness.js";
import { joinPath } from "../../../disk/paths.js";
import { lastName, nameOf, unwrap, valueOf } from "../../../syntax/nodes.js";
import { descendants } from "../../../syntax/walk.js";
import { VERB_DECORATORS } from "../controllers/verbs.js";

/** A controller's path and an action's. Each is absent where it is not written out. */
export type PackageRoute = readonly [string | undefined, string | undefined];

export interface PackageCode {
  readonly routes: readonly PackageRoute[];
  /** Whether it sets a prefix or versioning on an app. */
  readonly configuresApp: boolean;
}

/** The name of a function as built code calls it: `Get`, `common.Get` or `(0, common_1.Get)`. */
function calleeName({ expression }: ts.CallExpression): string | undefined {
  const callee = unwrap(expression);
  return lastName(ts.isBinaryExpression(callee) ? callee.right : callee);
}

function pathsIn(node: ts.Expression | undefined): (string | undefined)[] {
  if (!node) return [""];
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(pathsIn);
  if (!ts.isObjectLiteralExpression(node)) return [undefined];
  const path = node.properties.find((property) => nameOf(property) === "path");
  return pathsIn(path && valueOf(path));
}

function routesIn(fileName: string, text: string): PackageRoute[] {
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest);
  const calls = descendants(file, ts.isCallExpression);
  const pathsOf = (isWanted: (name: string) => boolean): (string | undefined)[] => [
    ...new Set(
      calls.flatMap((call) => (isWanted(calleeName(call) ?? "") ? pathsIn(call.arguments[0]) : [])),
    ),
  ];
  const actions = pathsOf((name) => VERB_DECORATORS.has(name));
  // Without actions of its own, a controller inherits them from another file.
  return pathsOf((name) => name === "Controller").flatMap((controller) =>
    (actions.length ? actions : [undefined]).map((action) => [controller, action] as const),
  );
}

/** What the code in a package's folder does, if it has any. */
export const packageCode = kept((folder: string): PackageCode | undefined => {
  // An installed package changes along with its manifest, and its many files need not be kept.
  watchPath(joinPath(folder, "package.json"));
  const fileNames = ts.sys
    .readDirectory(folder, [".js", ".cjs", ".mjs", ".ts"], ["**/node_modules", "**/*.spec.*"])
    .filter((fileName) => !fileName.endsWith(".d.ts"));
  const routes: PackageRoute[] = [];
  let configuresApp = false;
  for (const fileName of fileNames) {
    const text = ts.sys.readFile(fileName) ?? "";
    configuresApp ||= /\.(setGlobalPrefix|enableVersioning)\(/.test(text);
    if (/\bController\)?\(/.test(text) && text.includes("@nestjs/common")) {
      routes.push(...routesIn(fileName, text));
    }
  }
  return fileNames.length ? { routes, configuresApp } : undefined;
});
