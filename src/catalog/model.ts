import type ts from "typescript";
import type { Project } from "../program/project.js";
import type { Binding, Plan } from "../runtime/plan.js";
import type { Spelling } from "../runtime/spelling.js";
import type { Framework } from "./frameworks.js";
import type { HelperModule, NewFile } from "./helper-module.js";

export type { Framework };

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

export interface Route {
  readonly action: Action;
  readonly spellings: readonly Spelling[];
  /** As the framework has it. */
  readonly path: string;
  /** The same below the global prefix, as the route form names it. Absent where the helper has no such form. */
  readonly ownPath?: string;
  /** `GET`, `POST` and so on; `ALL` where it is any or unknown. */
  readonly verb: string;
  /** The part of the path that the controller's actions share; empty for a controller without a path of its own. */
  readonly base: string;
  readonly versions: readonly string[];
  readonly host?: string | undefined;
  /** Whether it is a catch-all that only answers 404. A path that it takes is still dead. */
  readonly isFallback?: boolean;
}

/** One spelling of a route. */
export interface SpeltRoute {
  readonly route: Route;
  readonly spelling: Spelling;
}

/** A route that another always takes. */
export interface Shadow {
  readonly route: Route;
  readonly rival: Route;
  /** Whether they differ in nothing but the names of parameters. */
  readonly isDuplicate: boolean;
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

/** What an app serves for one controller. */
export interface Served {
  readonly routes: readonly Route[];
  /** Spellings that it may serve too, where the source does not say for sure. */
  readonly guesses: readonly Spelling[];
  /** The actions that have routes which cannot be read. */
  readonly unreadable: ReadonlySet<Action>;
}

/** A set of controllers that one helper builds URLs for: a Nest app, or those of a `createUrlHelper` call. */
export interface App {
  readonly framework: Framework;
  /** Those that it serves, in the order that their routes are registered. */
  readonly controllers: readonly Controller[];
  /** Those that strings can name; absent if that cannot be read. */
  readonly nameable: readonly Controller[] | undefined;
  readonly origin: string | undefined;
  /** Whether a query may hold nested objects. */
  readonly mayNestQuery: boolean;
  /** The file that creates it, or its helper. */
  readonly file: ts.SourceFile | undefined;
  /** The same app below its global prefix, if it may have one, for paths that get that from a variable. */
  readonly withoutPrefix?: App | undefined;
  /** The specifier that its injected helper's module is imported by, if it has that. */
  readonly injectedFrom?: string | undefined;
  /** Why its prefix, versioning or adapter may differ from what is read. */
  readonly doubtAboutSetup?: string | undefined;
  /** Why the running app may not serve a route as it is read, as a clause. */
  doubtAbout(route: Route): string | undefined;
  /** What hides some of its routes. */
  unreadable(): readonly Unreadable[];
  /**
   * What it may serve beside its controllers' routes: packages' routes, and its own under
   * another prefix than the guessed one. This reads installed files, so ask it last.
   */
  guesses(): readonly Spelling[];
  /** All that its own modules whose source is not found could serve. Empty if it has none. */
  hidden(): readonly Spelling[];
  /**
   * Whether it is sure that a request goes to `rival`, given that both take its verb
   * and its path, with the constraints on their parameters.
   */
  takesFirst(rival: SpeltRoute, own: SpeltRoute): boolean;
  /** A controller's routes that no request reaches. Absent if it does not serve that controller. */
  shadowsOf?(controller: Controller): readonly Shadow[] | undefined;
  /** Whether a file is part of it, and not only of the same program. */
  holds(project: Project, file: ts.SourceFile): boolean;
  /** The `createUrlHelper` calls that are for it. `apps` are all those of the catalog. */
  helperModules(project: Project, apps: readonly App[]): readonly HelperModule[];
  /** A module with a helper for it, if its routes say all that one needs. `taken` are other new files. */
  newHelper?(project: Project, taken: readonly string[]): NewFile | undefined;
  served(controller: Controller): Served;
  /** The path that all of a controller's routes are under, where that is cheaper to know than they are. */
  baseOf?(controller: Controller): string | undefined;
  /** The runtime's plan for an action, if its routes are known. `competing` are routes that could take its URLs. */
  planOf(action: Action, competing?: readonly Route[]): Plan | undefined;
}
