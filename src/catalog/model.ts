import type ts from "typescript";
import type { Project } from "../program/project.js";
import type { Shadow } from "../routes/shadowing.js";
import type { Handler, Route, RouteTable, Served } from "../routes/table.js";
import type { Binding, Plan } from "../runtime/plan.js";

/** The kinds of controller that a helper builds URLs for. */
export type Framework = "nest" | "plain";

export interface Parameter extends Binding {
  readonly node: ts.ParameterDeclaration;
  readonly isOptional: boolean;
  /** Whether the runtime can be relied on to know its name, whatever the build. */
  readonly isNameSafe: boolean;
  /** Whether a pipe may turn the URL's text into any other value. */
  readonly isConverted?: boolean;
}

export interface Action {
  readonly controller: Controller;
  readonly node: ts.MethodDeclaration;
  /** `UsersController.show` */
  readonly label: string;
  readonly handler: Handler;
  readonly method: string;
  /** Its name in strings. */
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** Whether it may take keys that cannot be read from the source. */
  readonly hasUnknownKeys: boolean;
}

export interface Controller {
  readonly framework: Framework;
  readonly node: ts.ClassLikeDeclaration;
  /** The class and its bases. */
  readonly chain: readonly ts.ClassLikeDeclaration[];
  readonly className: string;
  /** Its name in strings. */
  readonly name: string;
  /** Whether `name` is declared, not cut from the class's name. */
  readonly isNameDeclared: boolean;
  readonly actions: readonly Action[];
  /** Why a public method of it would be no action, as a clause. */
  readonly whyNoAction: string;
  /** Whether it may have more actions than can be read from the source. */
  readonly isOpen: boolean;
  /** Whether its source is half-typed. Nothing is judged by it then. */
  readonly isBroken: boolean;
}

export interface ActionRoute extends Route {
  readonly action: Action;
  /** Its path below the global prefix, as the route form names it. Absent where the helper has no such form. */
  readonly ownPath?: string;
}

/** What an app serves for one controller. */
export interface ServedActions extends Served<ActionRoute> {
  /** The actions that have routes which cannot be read. */
  readonly unreadable: ReadonlySet<Action>;
}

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
  readonly routeFormOf?: (route: ActionRoute) => string | undefined;
}

/** A file that the project does not have yet. */
export interface NewFile {
  readonly fileName: string;
  readonly text: string;
}

/** Something that hides routes, as it cannot be read from the source. */
export interface Unreadable {
  /** The call, decorator or name that hides them. */
  readonly node: ts.Node;
  /** What follows "Cannot read", such as `the global prefix`. */
  readonly what: string;
  /** The key of `settings["safe-url"]` that supplies it, such as `nest.globalPrefix`, if one does. */
  readonly setting: string | undefined;
}

/** A route table that a helper builds URLs for: a Nest app's, or that of a `createUrlHelper` call. */
export interface App extends RouteTable<ActionRoute> {
  readonly framework: Framework;
  /** Those that it serves, in the order that their routes are registered. */
  readonly controllers: readonly Controller[];
  /** Those that strings can name; absent if that cannot be read. */
  readonly nameable: readonly Controller[] | undefined;
  /** Whether a query may hold nested objects. */
  readonly mayNestQuery: boolean;
  /** The file that creates it, or its helper. */
  readonly file: ts.SourceFile | undefined;
  readonly withoutPrefix?: App | undefined;
  /** The specifier that its injected helper's module is imported by, if it has that. */
  readonly injectedFrom?: string | undefined;
  /** Why its prefix, versioning or adapter may differ from what is read. */
  readonly doubtAboutSetup?: string | undefined;
  /** Why the running app may not serve a route as it is read, as a clause. */
  doubtAbout(route: ActionRoute): string | undefined;
  /** What hides some of its routes. */
  unreadable(): readonly Unreadable[];
  /** A controller's routes that no request reaches. Absent if it does not serve that controller. */
  shadowsOf?(controller: Controller): readonly Shadow<ActionRoute>[] | undefined;
  /** Whether a file is part of it, and not only of the same program. */
  holds(project: Project, file: ts.SourceFile): boolean;
  /** The `createUrlHelper` calls that are for it. `apps` are all those of the catalog. */
  helperModules(project: Project, apps: readonly App[]): readonly HelperModule[];
  /** A module with a helper for it, if its routes say all that one needs. `taken` are other new files. */
  newHelper?(project: Project, taken: readonly string[]): NewFile | undefined;
  served(controller: Controller): ServedActions;
  /** The runtime's plan for an action, if its routes are known. `competing` are routes that could take its URLs. */
  planOf(action: Action, competing?: readonly ActionRoute[]): Plan | undefined;
}
