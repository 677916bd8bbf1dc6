import type ts from "typescript";
import type { Project } from "../program/project.js";
import type { Settings } from "../settings.js";
import type { Conventions } from "./conventions.js";
import type { App, Controller } from "./model.js";

/** The classes of a program. Each list is read when it is first asked for. */
export interface Classes {
  /** Those that some framework's `hint` finds. */
  readonly candidates: () => readonly ts.ClassLikeDeclaration[];
  /** This framework's controllers, outside test files. */
  readonly controllers: () => readonly Controller[];
}

export interface Signs {
  /** What only a server's file has. */
  readonly server: RegExp;
  /** What the file has that creates an app. */
  readonly bootstrap: RegExp;
  /** Files without any of this matter only if another imports them. */
  readonly routes: RegExp;
}

/** All that the catalog needs of one framework. */
export interface FrameworkReader<Kind extends App = App> {
  readonly conventions: Conventions;
  /** Text that each of its controllers has, and each other class that its apps are read from. */
  readonly hint: RegExp;
  /** For telling a server's files by their text, before there is a program. */
  readonly signs: Signs;
  /** The files outside a server's tsconfig that may add routes to it, though it imports none of them. */
  readonly pluginFiles?: (
    tsconfig: string,
    read: (fileName: string) => string | undefined,
  ) => string[];
  /** Whether a class presents itself as its controller, by syntax alone. */
  isCandidate(node: ts.ClassLikeDeclaration): boolean;
  readController(project: Project, node: ts.ClassLikeDeclaration): Controller | undefined;
  /**
   * Whether code runs before an app's routes are known, where a helper may depend on that.
   * With `followCalls`, code that such code calls counts too.
   */
  runsAtStartup?(project: Project, node: ts.Node, followCalls: boolean): boolean;
  readApps(project: Project, classes: Classes, settings: Settings): readonly Kind[];
}
