// The path that a plain controller's conventional routes share, found without spelling each action.
import { type RouteOptions, spellAction } from "../../runtime/conventional-route.js";
import { applyCase, sameIgnoringCase } from "../../runtime/names.js";
import type { PlainController } from "./controllers.js";

export interface BasePath {
  /** Up to the segment that is the controller's name. Empty where its routes have no such start. */
  readonly path: string;
  /** Whether it is literal text that every spelling of those routes starts with. */
  readonly isShared: boolean;
}

const NONE: BasePath = { path: "", isShared: false };

/** What precedes a controller's name. One route is spelt for it, with names that no route has. */
function startOf(options: RouteOptions, prefix: string | undefined): BasePath | undefined {
  const [controller, action] = ["0controller0", "0action0"];
  let patterns: string[];
  try {
    const address = { label: "", controller, action, prefix };
    patterns = spellAction({ ...options, nameCase: "kebab" }, address).map(
      ({ pattern }) => pattern,
    );
  } catch {
    return undefined;
  }
  const [path, ...others] = patterns.map((pattern) => {
    const end = `${pattern}/`.lastIndexOf(`/${controller}/`);
    return end < 0 ? undefined : pattern.slice(0, end);
  });
  if (path === undefined || path.includes(action)) return undefined;
  return { path, isShared: /^[\w/-]*$/.test(path) && others.every((other) => other === path) };
}

/** The base paths of controllers under one helper's options. */
export function basePathsUnder(options: RouteOptions): (controller: PlainController) => BasePath {
  const starts = new Map<string | undefined, BasePath | undefined>();
  const defaultName = String(options.defaults?.controller ?? "home");
  return ({ name, prefix }) => {
    if (!starts.has(prefix)) starts.set(prefix, startOf(options, prefix));
    const start = starts.get(prefix);
    const segment = applyCase(name, options.nameCase ?? "kebab");
    if (!start || !/^[\w-]+$/.test(segment)) return NONE;
    // The default controller is also served without its name.
    const isDefault = [name, segment].some((spelt) => sameIgnoringCase(spelt, defaultName));
    return { path: `${start.path}/${segment}`, isShared: start.isShared && !isDefault };
  };
}
