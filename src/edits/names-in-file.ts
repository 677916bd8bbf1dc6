import ts from "typescript";
import { cached } from "../collections/cached.js";
import { symbolAt } from "../program/origin.js";
import type { Project } from "../program/project.js";
import { isPropertyName, occurrences } from "../syntax/scopes.js";
import { descendants } from "../syntax/walk.js";

/** The declaration that `name` would mean at `site`. */
export function visibleDeclaration(
  { checker }: Project,
  site: ts.Node,
  name: string,
): ts.Declaration | undefined {
  return checker.resolveName(name, site, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false)
    ?.declarations?.[0];
}

/** The first of `preferred` that is free, else the last with a number. */
export function freeName(preferred: readonly string[], isTaken: (name: string) => boolean): string {
  let name = preferred.find((candidate) => !isTaken(candidate));
  for (let count = 2; name === undefined || isTaken(name); count++) {
    name = `${preferred.at(-1) ?? ""}${String(count)}`;
  }
  return name;
}

const importNames = cached<ts.SourceFile, Map<string, string>>(() => new Map());

/** A name for a new import. All of a file's rewrites get the same one for one `identity`, and others for others. */
export function importName(
  file: ts.SourceFile,
  identity: string,
  preferred: readonly string[],
): string {
  const names = importNames(file);
  const name =
    names.get(identity) ??
    freeName(
      preferred,
      (candidate) =>
        occurrences(file, candidate).length > 0 || [...names.values()].includes(candidate),
    );
  names.set(identity, name);
  return name;
}

/** Whether code uses a name that is declared nowhere, as it does while it is being typed. */
export function usesUndeclaredName(project: Project, root: ts.Node): boolean {
  return descendants(root, ts.isIdentifier).some(
    (node) => !isPropertyName(node) && node.text !== "const" && !symbolAt(project, node),
  );
}
