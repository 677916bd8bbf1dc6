import ts from "typescript";
import { lastName } from "../syntax/nodes.js";
import { fileSearch } from "../syntax/search.js";
import { type Project, rememberedForProject } from "./project.js";

/** A `fileSearch` of all of a project's files. */
export function projectSearch<Found extends ts.Node>(
  hint: RegExp,
  select: (node: ts.Node) => node is Found,
): (project: Project) => readonly Found[] {
  const search = fileSearch(hint, select);
  return rememberedForProject((project) => {
    const found: Found[] = [];
    for (const file of project.files) for (const node of search(file)) found.push(node);
    for (const node of found) project.dependOn(node);
    project.dependOnSearch(search);
    return found;
  });
}

/** A project-wide search for calls of functions or methods with these names. */
export function callSearch(...names: string[]): (project: Project) => readonly ts.CallExpression[] {
  return projectSearch(
    new RegExp(`\\b(?:${names.join("|")})\\s*[(<]`, "g"),
    (node): node is ts.CallExpression =>
      ts.isCallExpression(node) && names.includes(lastName(node.expression) ?? ""),
  );
}
