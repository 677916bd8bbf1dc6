import type ts from "typescript";
import type { Project } from "../../program/project.js";
import type { OtherAnswers, RouteTable } from "../../routes/table.js";
import type { Settings } from "../../settings.js";
import { frontEndOf, hasOwnFallback, isAlone } from "./front-ends.js";
import { overridesIn } from "./method-override.js";
import { mountsIn } from "./middleware.js";
import type { Platform } from "./platform.js";
import { rewritesIn } from "./rewrites.js";
import { answersAnyPage, lookUpFile, mayServe } from "./static-files.js";
import { staticFolders } from "./static-folders.js";

/** What a table takes from the project around it and from settings, whichever reader makes it. */
export type Surroundings = Pick<RouteTable, "others" | "origins" | "allowedPaths" | "ports">;

export function surroundingsOf(
  project: Project,
  file: ts.SourceFile | undefined,
  { origins = [], allowedPaths = [] }: Settings,
  platform?: Platform,
): Surroundings {
  const lines = file?.text.match(/^.*(?:listen|port).*$/gim) ?? [];
  const ports = lines.flatMap((line) => line.match(/\b\d{4,5}\b/g) ?? []);
  const others = answersOf(project.latest, file?.fileName, platform);
  return { origins, allowedPaths, ports, others };
}

function answersOf(
  latest: () => Project,
  file: string | undefined,
  platform: Platform | undefined,
): OtherAnswers {
  return {
    mounts: () => mountsIn(latest()),
    overrides: () => overridesIn(latest()),
    rewrites: () => rewritesIn(latest()),
    lookUpFile: (parts) => lookUpFile(latest(), platform, parts),
    hasFiles: () => staticFolders(latest()).length > 0,
    answersAnyPage: (shape) =>
      hasOwnFallback(latest()) || answersAnyPage(latest(), platform, shape),
    frontEnd: () => frontEndOf(latest()),
    mayServe: (folder) => mayServe(latest(), folder),
    isAlone: () => !!platform && !!file && isAlone(latest(), file),
  };
}
