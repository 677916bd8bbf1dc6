import type ts from "typescript";
import type { Project } from "../program/project.js";
import type { RouteTable } from "../routes/table.js";
import type { Settings } from "../settings.js";
import type { App, Controller } from "./model.js";

/** The classes of a program. Each list is read when it is first asked for. */
export interface Classes {
  /** Those that some framework's `hint` finds. */
  readonly candidates: () => readonly ts.ClassLikeDeclaration[];
  /** The controllers of every framework, outside test files. */
  readonly controllers: () => readonly Controller[];
}

export interface Signs {
  /** What only a server's file has. */
  readonly server: RegExp;
  /** What marks a file as the start of a server, so that the server is found unasked. */
  readonly entry?: RegExp;
  /** What the file has that creates an app. */
  readonly bootstrap: RegExp;
  /** Files without any of this matter only if another imports them. */
  readonly routes: RegExp;
}

/** Reads one kind of server. */
export interface Reader<Table extends RouteTable = RouteTable> {
  /** A package that depends on one of these is its own. */
  readonly dependencies: readonly string[];
  /** For telling a server's files by their text, before there is a program. */
  readonly signs: Signs;
  /** The files outside a server's package that may add routes to it, though it imports none of them. */
  readonly pluginFiles?: (folder: string) => string[];
  readTables(project: Project, settings: Settings, classes: Classes): readonly Table[];
}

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

/** A reader of controllers, whose URLs a helper builds. */
export interface FrameworkReader<Kind extends App = App> extends Reader<Kind> {
  readonly conventions: Conventions;
  /** Text that each of its controllers has, and each other class that its apps are read from. */
  readonly hint: RegExp;
  /** Whether a class presents itself as its controller, by syntax alone. */
  isCandidate(node: ts.ClassLikeDeclaration): boolean;
  readController(project: Project, node: ts.ClassLikeDeclaration): Controller | undefined;
  /**
   * Whether code runs before an app's routes are known, where a helper may depend on that.
   * With `followCalls`, code that such code calls counts too.
   */
  runsAtStartup?(project: Project, node: ts.Node, followCalls: boolean): boolean;
}
