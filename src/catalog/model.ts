import type ts from "typescript";
import type { Project } from "../program/project.js";
import type { Binding, Plan } from "../runtime/plan.js";
import type { Spelling } from "../runtime/spelling.js";
import type { HelperModule } from "./helper-module.js";

export type Framework = "plain" | "nest";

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
  /** The `createUrlHelper` calls that are for it. `apps` are all those of the catalog. */
  helperModules(project: Project, apps: readonly App[]): readonly HelperModule[];
  served(controller: Controller): Served;
  /** The path that all of a controller's routes are under, where that is cheaper to know than they are. */
  baseOf?(controller: Controller): string | undefined;
  /** The runtime's plan for an action, if its routes are known. `competing` are routes that could take its URLs. */
  planOf(action: Action, competing?: readonly Route[]): Plan | undefined;
}
