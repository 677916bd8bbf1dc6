// What the modules of an app may serve whose source is not in the program.
import type ts from "typescript";
import { installedPackage, packageAround } from "../../../disk/packages.js";
import { folderOf } from "../../../disk/paths.js";
import { applyCase } from "../../../runtime/names.js";
import type { Import } from "./module-lists.js";
import type { Mounts } from "./mounts.js";
import { type PackageCode, type PackageRoute, packageCode } from "./package-routes.js";

function codeOf({ node, source }: Import): PackageCode | undefined {
  const { fileName } = node.getSourceFile();
  if ("package" in source) {
    const folder = installedPackage(source.package, folderOf(fileName));
    return folder === undefined ? undefined : packageCode(folder);
  }
  // Types within the app's own package have their code beside them, if anywhere.
  const home = packageAround(folderOf(source.typesFile));
  return packageCode(
    home && home !== packageAround(folderOf(fileName)) ? home : folderOf(source.typesFile),
  );
}

/** Where the app names modules or controllers of its own that can be read neither as source nor as built. */
export function missingModules({ graph }: Mounts): ts.Node[] {
  return graph.lists.flatMap(({ gaps, imports }) =>
    [
      ...gaps.filter(({ kind }) => kind === "missing"),
      ...imports.filter((found) => found.isOwn && !codeOf(found)),
    ].map(({ node }) => node),
  );
}

/** The routes of the packages that an app imports, each below the path of its module. */
export function importedRoutes({
  graph,
  router,
}: Mounts): { modulePath: string | undefined; route: PackageRoute }[] {
  return graph.lists
    .flatMap(({ imports }) => imports)
    .flatMap((found) => {
      const { name } = found;
      const modulePath = router.paths.has(name) ? router.paths.get(name)?.path : "";
      // Where it is not installed, only its name tells: `AuthModule` may serve what is below `/auth`.
      const topic = /^(\w+)(?:Module|Controller)$/.exec(name)?.[1];
      const routes =
        codeOf(found)?.routes ?? (topic ? [[applyCase(topic, "kebab"), undefined] as const] : []);
      return routes.map((route) => ({ modulePath, route }));
    });
}
