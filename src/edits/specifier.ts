// The module specifier for a new import, in the project's style.
import ts from "typescript";
import { cached } from "../collections/cached.js";
import { absolutePath, folderOf, isBelow, joinPath, relativePath } from "../disk/paths.js";
import { isTestFile } from "../disk/test-files.js";
import { type ModuleStatement, isModuleStatement } from "../program/imports.js";
import { resolveModule } from "../program/origin.js";
import { type Project, isLibraryFile, remembered } from "../program/project.js";
import { testsOnDisk } from "../program/tests-on-disk.js";
import { leavesRootDir, unitOf } from "./build-units.js";
import { surelyLoads } from "./loading.js";

/** An import of one of the user's own files. */
export interface OwnImport {
  readonly statement: ModuleStatement;
  readonly specifier: string;
  readonly target: ts.SourceFile;
}

const SOURCE_EXTENSION = /(\.d)?\.([cm]?)[jt]sx?$/;

export const ownImports = remembered((project, file: ts.SourceFile): readonly OwnImport[] =>
  file.statements.filter(isModuleStatement).flatMap((statement) => {
    const target = resolveModule(project, statement.moduleSpecifier);
    if (!target || isLibraryFile(target) || target.fileName.endsWith(".json")) return [];
    project.dependOn(target);
    return { statement, target, specifier: statement.moduleSpecifier.text };
  }),
);

function isRelative(specifier: string): boolean {
  return specifier.startsWith(".");
}

/** The alias patterns of `paths` and `baseUrl`, each with the path pattern that it stands for. */
const aliasesOf = cached(
  ({ options, configFile }: Project): (readonly [alias: string, path: string])[] => {
    const { baseUrl, pathsBasePath } = options as { baseUrl?: string; pathsBasePath?: string };
    const base = baseUrl ?? pathsBasePath ?? folderOf(configFile ?? "/");
    const mapped = Object.entries(options.paths ?? {}).flatMap(([alias, [path = ""]]) => [
      [alias, absolutePath(base, path) + (path.endsWith("/") ? "/" : "")] as const,
    ]);
    return [...mapped, ...(baseUrl ? [["*", joinPath(baseUrl, "*")] as const] : [])];
  },
);

/** What `*` stands for when `text` matches a pattern. */
function starOf(pattern: string, text: string): string | undefined {
  const [before = "", after] = pattern.split("*");
  const matches =
    after !== undefined &&
    text.length >= pattern.length &&
    text.startsWith(before) &&
    text.endsWith(after);
  return matches ? text.slice(before.length, text.length - after.length) : undefined;
}

/** The imports whose style to follow: the file's own, else those of the first file that has any. */
function modelImports(
  project: Project,
  file: ts.SourceFile,
  accept: (found: OwnImport) => boolean,
): readonly OwnImport[] {
  const directory = folderOf(file.fileName);
  const own = ownImports(project, file).filter(accept);
  if (own.length) return own;
  const siblings = project.files.filter(({ fileName }) => fileName.startsWith(directory));
  for (const other of [...siblings, ...project.files]) {
    const found = ownImports(project, other).filter(accept);
    if (found.length) return found;
  }
  return [];
}

/** Whether files are ES modules or CommonJS by Node's rules. */
export function usesNodeModules({ options: { module } }: Project): boolean {
  return module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

function extensionFor(project: Project, file: ts.SourceFile, target: ts.SourceFile): string {
  const [own = "", , format = ""] = SOURCE_EXTENSION.exec(target.fileName) ?? [];
  const [model] = modelImports(
    project,
    file,
    ({ specifier, target: { fileName } }) =>
      /\.tsx?$/.test(fileName) && (isRelative(specifier) || SOURCE_EXTENSION.test(specifier)),
  );
  const written = SOURCE_EXTENSION.exec(model?.specifier ?? "")?.[0];
  if (written?.includes("t")) return own;
  const { jsx } = project.options;
  const isRequired =
    !!format || (usesNodeModules(project) && file.impliedNodeFormat === ts.ModuleKind.ESNext);
  return written || isRequired
    ? `.${format}js${own === ".tsx" && jsx === ts.JsxEmit.Preserve ? "x" : ""}`
    : "";
}

/** The pattern that a specifier goes by: its very name, else the one with the longest prefix. */
function patternOf(project: Project, specifier: string): string | undefined {
  const patterns = aliasesOf(project).map(([alias]) => alias);
  if (patterns.includes(specifier)) return specifier;
  return patterns
    .filter((alias) => starOf(alias, specifier))
    .sort((a, b) => b.indexOf("*") - a.indexOf("*"))[0];
}

/**
 * A specifier that goes by the same alias as one of `imports`, and starts with the same folder.
 * Test runners and bundlers have their own lists, which often hold only the prefixes in use.
 */
function aliasFor(
  project: Project,
  imports: readonly OwnImport[],
  target: ts.SourceFile,
  extension: string,
): string | undefined {
  const specifiers = aliasesOf(project).flatMap(([alias, path]) => {
    const hasExtension = SOURCE_EXTENSION.test(path);
    const star = starOf(
      path,
      hasExtension ? target.fileName : target.fileName.replace(SOURCE_EXTENSION, ""),
    );
    if (!star) return [];
    const written = alias.replace("*", () => star) + (hasExtension ? "" : extension);
    const isInUse = imports.some(
      ({ specifier, target: { fileName } }) =>
        specifier.split("/")[0] === written.split("/")[0] &&
        patternOf(project, specifier) === alias &&
        fileName.startsWith(path.split("*")[0] ?? ""),
    );
    return isInUse && patternOf(project, written) === alias ? written : [];
  });
  return specifiers.sort((a, b) => a.length - b.length)[0];
}

/** The files that belong to the project itself, not to one that it references or to another package. */
const rootFiles = cached((project: Project) => new Set(project.program.getRootFileNames()));

function isOutside(project: Project, target: ts.SourceFile): boolean {
  const isBelowConfig = isBelow(folderOf(project.configFile ?? ""), target.fileName);
  return (
    !rootFiles(project).has(target.fileName) &&
    !!project.configFile &&
    (!isBelowConfig || project.program.isSourceFileFromExternalLibrary(target))
  );
}

/** Whether an import's specifier is shown to work when the program runs: it is relative, or its file loads one like it. */
export function resolvesAtRunTime(project: Project, statement: ModuleStatement): boolean {
  const start = (specifier: string): string | undefined =>
    /^(@[^/]*\/)?[^/]*/.exec(specifier.replace(/^@\//, "~/"))?.[0];
  const { text } = statement.moduleSpecifier;
  return (
    isRelative(text) ||
    ownImports(project, statement.getSourceFile()).some(
      (other) => start(other.specifier) === start(text) && surelyLoads(project, other.statement),
    )
  );
}

/** The imports whose aliases a new import may copy. A test of `file` may not know one that only other files use. */
function aliasModels(project: Project, file: ts.SourceFile, asType: boolean): readonly OwnImport[] {
  const models = modelImports(project, file, () => true);
  if (asType) return models;
  const isOwn = models[0]?.statement.getSourceFile() === file;
  const aliased = models.filter(
    ({ specifier, statement }) => !isRelative(specifier) && surelyLoads(project, statement),
  );
  return isOwn || !aliased.length || !testsOnDisk(project).length ? aliased : [];
}

/** Whether `target` is in `file`'s own build unit, or in one that this already depends on. */
export function mayDependOn(
  project: Project,
  file: ts.SourceFile,
  target: ts.SourceFile,
  asType: boolean,
): boolean {
  const [from, to] = [unitOf(file), unitOf(target)];
  const importsIt = (other: ts.SourceFile): boolean =>
    ownImports(project, other).some(
      (found) => unitOf(found.target) === to && (asType || surelyLoads(project, found.statement)),
    );
  return (
    from === to ||
    project.files.some(
      (other) =>
        unitOf(other) === from && (other === file || !isTestFile(other)) && importsIt(other),
    )
  );
}

/** A specifier by which `file` can import `target`, unless only a package's entry point leads there. */
export function specifierFor(
  project: Project,
  file: ts.SourceFile,
  target: ts.SourceFile,
  asType: boolean,
): string | undefined {
  const own = ownImports(project, file);
  const works = ({ statement }: OwnImport): boolean =>
    asType || resolvesAtRunTime(project, statement);
  const existing = own.find((found) => found.target === target && works(found));
  if (existing) return existing.specifier;

  const path = relativePath(folderOf(file.fileName), target.fileName).replace(SOURCE_EXTENSION, "");
  const extension = extensionFor(project, file, target);
  if (isOutside(project, target)) {
    const [known] = modelImports(
      project,
      file,
      (found) => found.target === target && !isRelative(found.specifier) && works(found),
    );
    return (
      known?.specifier ??
      aliasFor(
        project,
        modelImports(project, file, (found) => isOutside(project, found.target) && works(found)),
        target,
        extension,
      )
    );
  }
  const isNeighbour = !path.includes("/") && own.some(({ specifier }) => isRelative(specifier));
  const alias =
    isNeighbour || !aliasesOf(project).length
      ? undefined
      : aliasFor(project, aliasModels(project, file, asType), target, extension);
  const relative = (path.startsWith("../") ? path : `./${path}`) + extension;
  return alias ?? (leavesRootDir(file, target) ? undefined : relative);
}

/** The entry points of other packages and projects, as the project imports them. */
export const outsideImports = cached((project: Project): readonly OwnImport[] =>
  project.files.flatMap((file) =>
    isOutside(project, file)
      ? []
      : ownImports(project, file).filter(
          ({ specifier, target }) => !isRelative(specifier) && isOutside(project, target),
        ),
  ),
);
