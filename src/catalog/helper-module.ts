import type ts from "typescript";
import type { Route } from "./model.js";

/** A `createUrlHelper` call whose result builds an app's URLs. */
export interface HelperModule {
  readonly node: ts.CallExpression;
  /** Whether it works anywhere and at any time, as it needs no app and lists no controller. */
  readonly isStandalone: boolean;
  /** Whether it reads its controllers as its module loads. */
  readonly isEager: boolean;
  /** Whether it knows the app's controllers by name. */
  readonly knowsNames: boolean;
  /** Whether it writes queries its own way. */
  readonly hasOwnQuery: boolean;
  /** Why its URLs may differ from the paths that the app is read to serve. */
  readonly doubt: string | undefined;
  /** Whether a class is enough for it to find the class's routes, whatever the build. */
  readonly takesClasses: boolean;
  /** The string that names a route in the route form, if the helper has that form and builds the route from it. */
  readonly routeFormOf?: (route: Route) => string | undefined;
}

/** A file that the project does not have yet. */
export interface NewFile {
  readonly fileName: string;
  readonly text: string;
}
