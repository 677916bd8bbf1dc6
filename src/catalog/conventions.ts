import { FRAMEWORKS, type Framework } from "./frameworks.js";

/** What a framework expects of controllers and of calls, for code that does not know which one it has. */
export interface Conventions {
  /** The decorator that makes a class a controller. Absent where the suffix of its name does. */
  readonly marker: string | undefined;
  /** Whether the routes are the server's, and so hold for any helper. Else a helper defines them, and lists its controllers. */
  readonly ownsRoutes: boolean;
  /** Whether its helpers take a route in place of a class. */
  readonly hasRouteForm: boolean;
  /** A path parameter that all actions share, and that is there only for those that take it. */
  readonly sharedKey: string | undefined;
}

export function conventionsOf(framework: Framework): Conventions {
  return FRAMEWORKS[framework].conventions;
}
