import ts from "typescript";
import type { Project } from "../program/project.js";
import { projectSearch } from "../program/search.js";

function wordSearch(...words: string[]): (project: Project) => boolean {
  const search = projectSearch(
    new RegExp(`\\b(${words.join("|")})\\b`, "g"),
    (node): node is ts.Identifier => ts.isIdentifier(node) && words.includes(node.text),
  );
  return (project) => search(project).length > 0;
}

/** Whether the app serves a folder whose `index.html` answers every unknown path. */
export const servesFrontEnd = wordSearch("ServeStaticModule");

/** Whether the app seems to work with a front end that has routes of its own. */
export const hasFrontEnd = wordSearch("ServeStaticModule", "enableCors", "cors");
