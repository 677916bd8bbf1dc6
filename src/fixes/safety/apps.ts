// Which apps load a link. It is safe if it means one action in all of them, and the helper builds that action's URL.
import type { ActionRoute } from "../../catalog/model.js";
import type { PathMatch } from "../../links/path-match.js";
import type { LinkChange } from "../change.js";

function skeleton(pattern: string): string {
  return pattern.replace(/([:*])[\w$]+/g, "$1").toLowerCase();
}

/** Another action at the same path, which a version, a host or the modules in use choose between. */
function twinOf({ route, spelling, competing }: PathMatch): ActionRoute | undefined {
  return competing.find(
    (other) =>
      other.action !== route.action &&
      (other.verb === route.verb || [other.verb, route.verb].includes("ALL")) &&
      other.spellings.some(({ pattern }) => skeleton(pattern) === skeleton(spelling.pattern)),
  );
}

export function appDoubt({ path, match, helper, dropsPrefix }: LinkChange): string | undefined {
  const { app, route } = match;
  if (dropsPrefix) {
    return "what stands before the path may be the global prefix, which the helper writes itself";
  }
  const twin =
    twinOf(match) ?? path.matches.find((other) => other.route.action !== route.action)?.route;
  if (twin) return `"${twin.action.label}" serves this path too`;
  // A module's URLs follow from its options, whichever app runs the code and whatever that serves.
  if (helper.module) return helper.module.doubt;

  const rivals = path.apps.filter(({ framework }) => framework === app.framework);
  const isSame = rivals.every(
    (other) =>
      path.matches.some((found) => found.app === other && found.route.path === route.path) &&
      !other.doubtAboutSetup,
  );
  return (
    app.doubtAbout(route) ??
    (isSame ? undefined : "several apps load this file, and they may not all serve this path")
  );
}
