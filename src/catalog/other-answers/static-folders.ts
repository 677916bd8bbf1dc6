// The folders that an app serves as they are.
import ts from "typescript";
import { isTestFile } from "../../disk/test-files.js";
import { folderAt } from "../../program/disk-path.js";
import { evaluate } from "../../program/evaluate.js";
import { initializerOf } from "../../program/origin.js";
import { projectSearch } from "../../program/project-search.js";
import { type Project, rememberedForProject } from "../../program/project.js";
import {
  type StaticValue,
  UNKNOWN,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../program/static-value.js";
import { lastName, nameOf, valueOf } from "../../syntax/nodes.js";
import { descendants } from "../../syntax/walk.js";
import { isBuiltFolder } from "./built-files.js";

export interface StaticFolder {
  /** Absent if it cannot be read, or is not in the source tree. */
  readonly folder: string | undefined;
  /** Whether it may hold other files than it does now. */
  readonly isBuilt: boolean;
  /** The path that it is served at, with no trailing slash. Absent if that cannot be read. */
  readonly prefix: string | undefined;
  /** Whether that is written with no leading slash, where Express needs one. */
  readonly lacksSlash: boolean;
  /** Those of `serve-static` or `@fastify/static`, such as `extensions` and `dotfiles`. */
  readonly options: StaticValue;
  /** `ServeStaticModule` answers unknown paths with its `index.html`: those that `only` matches, if that is read. */
  readonly fallback?: { readonly only: string | undefined; readonly except: readonly string[] };
}

/** Whether a call sets up a static folder. */
export function servesFiles(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node)) return false;
  const [first, second] = node.arguments;
  const name = lastName(node.expression) ?? "";
  if (name === "register") return !!second && /static/i.test(first?.getText() ?? "");
  return (
    /^(useStaticAssets|static|serveStatic|expressStatic(Gzip)?)$/.test(name) ||
    (name.startsWith("forRoot") &&
      /\bServeStaticModule\s*\.\s*\w+$/.test(node.expression.getText()))
  );
}

const staticCalls = projectSearch(/static(?!\s+[\w#[*])/gi, servesFiles);

/** An option's expression: `null` if it is left out, nothing if the options cannot be read. */
function optionOf(
  project: Project,
  options: ts.Expression | undefined,
  key: string,
): ts.Expression | null | undefined {
  if (!options) return null;
  const literal = initializerOf(project, options);
  if (!ts.isObjectLiteralExpression(literal)) return undefined;
  const property = literal.properties.find((candidate) => nameOf(candidate) === key);
  if (property) return valueOf(property);
  return literal.properties.some(ts.isSpreadAssignment) ? undefined : null;
}

function prefixesOf(
  project: Project,
  node: ts.Expression | null | undefined,
): (string | undefined)[] {
  if (node === undefined) return [undefined];
  const value = evaluate(project, node ?? undefined);
  if (isAbsent(value)) return [""];
  return itemsOf(value).map((item) => {
    const text = stringOf(item);
    if (text === undefined || text.includes(":")) return undefined;
    return `/${text.replace(/[{(*].*/, "")}`.replace(/^\/+/, "/").replace(/\/+$/, "");
  });
}

function mount(
  project: Project,
  root: ts.Expression | null | undefined,
  prefix: ts.Expression | null | undefined,
  given: ts.Expression | null | undefined,
): StaticFolder[] {
  const list = root ? initializerOf(project, root) : undefined;
  const roots = list && ts.isArrayLiteralExpression(list) ? list.elements : [root];
  const options = given === undefined ? UNKNOWN : evaluate(project, given ?? undefined);
  // Nest adds the slash to a path of `forRoutes`, and to no other.
  const getsSlash =
    !!prefix &&
    ts.isCallExpression(prefix.parent) &&
    lastName(prefix.parent.expression) === "forRoutes";
  const lacksSlash =
    !getsSlash && /^\w/.test(stringOf(evaluate(project, prefix ?? undefined)) ?? "");
  return roots.flatMap((expression) => {
    const folder = expression ? folderAt(project, expression) : undefined;
    const isBuilt = !folder || isBuiltFolder(folder);
    return prefixesOf(project, prefix).map((text) => ({
      folder,
      isBuilt,
      prefix: text,
      lacksSlash,
      options,
    }));
  });
}

/** The path that Express middleware is mounted at, by `use` or by Nest's `forRoutes`. */
function mountPoint({ parent }: ts.CallExpression): ts.Expression | null | undefined {
  if (!ts.isCallExpression(parent)) return undefined;
  const [first] = parent.arguments;
  if (lastName(parent.expression) === "use") {
    return !first || ts.isCallExpression(first) || ts.isFunctionLike(first) ? null : first;
  }
  const routes = ts.findAncestor(
    parent,
    (node): node is ts.CallExpression =>
      ts.isCallExpression(node) && lastName(node.expression) === "forRoutes",
  );
  return routes?.arguments.length === 1 ? routes.arguments[0] : undefined;
}

function moduleFolders(project: Project, call: ts.CallExpression): StaticFolder[] {
  const written = descendants(call, ts.isObjectLiteralExpression).filter(({ properties }) =>
    properties.some((property) => nameOf(property) === "rootPath"),
  );
  const isAsync = lastName(call.expression) === "forRootAsync";
  // Options that are not written here cannot be read; the call stands in for them.
  const all = isAsync ? written : call.arguments;
  return (all.length ? all : [call]).flatMap((options) => {
    const option = (key: string): ReturnType<typeof optionOf> => optionOf(project, options, key);
    const excluded = itemsOf(evaluate(project, option("exclude") ?? undefined));
    const fallback = {
      only: stringOf(evaluate(project, option("renderPath") ?? undefined)),
      except: excluded.flatMap((item) => stringOf(item) ?? []),
    };
    const prefix = option("useGlobalPrefix") ? undefined : option("serveRoot");
    return mount(project, option("rootPath"), prefix, option("serveStaticOptions")).map(
      (found) => ({
        ...found,
        fallback,
      }),
    );
  });
}

function foldersOf(project: Project, call: ts.CallExpression): StaticFolder[] {
  const [first, second] = call.arguments;
  const name = lastName(call.expression) ?? "";
  const fromOptions = (options: ts.Expression | undefined): StaticFolder[] =>
    mount(
      project,
      optionOf(project, options, "root"),
      optionOf(project, options, "prefix"),
      options,
    );
  if (name.startsWith("forRoot")) return moduleFolders(project, call);
  if (name === "register") return fromOptions(second);
  if (name !== "useStaticAssets") return mount(project, first, mountPoint(call), second ?? null);
  return optionOf(project, first, "root")
    ? fromOptions(first)
    : mount(project, first, optionOf(project, second, "prefix"), second ?? null);
}

export const staticFolders = rememberedForProject((project): readonly StaticFolder[] =>
  staticCalls(project).flatMap((call) =>
    isTestFile(call.getSourceFile()) ? [] : foldersOf(project, call),
  ),
);
