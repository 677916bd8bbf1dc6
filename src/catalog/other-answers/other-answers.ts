import ts from "typescript";
import { projectSearch } from "../../program/project-search.js";
import type { Project } from "../../program/project.js";
import type { OtherAnswers, RouteTable } from "../../routes/table.js";
import type { Settings } from "../../settings.js";
import { overridesIn } from "./method-override.js";
import { mountsIn } from "./middleware.js";
import { answersAnyPage, lookUpFile } from "./static-files.js";
import { staticFolders } from "./static-folders.js";

function wordSearch(...words: string[]): (project: Project) => boolean {
  const search = projectSearch(
    new RegExp(`\\b(${words.join("|")})\\b`, "g"),
    (node): node is ts.Identifier => ts.isIdentifier(node) && words.includes(node.text),
  );
  return (project) => search(project).length > 0;
}

/** Whether the app serves a folder whose `index.html` answers every unknown path. */
const servesFrontEnd = wordSearch("ServeStaticModule");

/** Whether the app seems to work with a front end that has routes of its own. */
const hasFrontEnd = wordSearch("ServeStaticModule", "enableCors", "cors");

/** What a table takes from the project around it and from settings, whichever reader makes it. */
export type Surroundings = Pick<RouteTable, "others" | "origins" | "allowedPaths" | "ports">;

export function surroundingsOf(
  project: Project,
  file: ts.SourceFile | undefined,
  { origins = [], allowedPaths = [] }: Settings,
): Surroundings {
  const lines = file?.text.match(/^.*(?:listen|port).*$/gim) ?? [];
  const ports = lines.flatMap((line) => line.match(/\b\d{4,5}\b/g) ?? []);
  return { origins, allowedPaths, ports, others: answersOf(project.latest) };
}

function answersOf(latest: () => Project): OtherAnswers {
  return {
    mounts: () => mountsIn(latest()),
    overrides: () => overridesIn(latest()),
    lookUpFile: (parts) => lookUpFile(latest(), parts),
    hasFiles: () => staticFolders(latest()).length > 0,
    answersAnyPage: (shape) => answersAnyPage(latest(), shape),
    frontEnd: () =>
      servesFrontEnd(latest()) ? "served" : hasFrontEnd(latest()) ? "apart" : undefined,
  };
}
