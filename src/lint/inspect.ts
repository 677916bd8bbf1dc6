// What rules are handed: the calls, paths and controllers of the linted file,
// each worked out once however many rules ask.
import type ts from "typescript";
import { type ResolvedCall, groundsOf, resolveCalls } from "../calls/call.js";
import { candidateCalls } from "../calls/url-call.js";
import { type Catalog, catalogOf } from "../catalog/catalog.js";
import type { Controller } from "../catalog/model.js";
import { isLongLived } from "../disk/freshness.js";
import { deathOf } from "../links/dead.js";
import { type ResolvedPath, resolvePaths } from "../links/path.js";
import { sinkUses } from "../links/sinks.js";
import { changesOnDisk, noteTexts } from "../program/outdated-files.js";
import { Project } from "../program/project.js";
import { noteProgram, rebuild, wholeProgram } from "../program/whole-program.js";
import type { Settings } from "../settings.js";
import { type Context, startLint } from "./context.js";

/** One kind of thing that rules judge. */
export interface Subject<Item> {
  /** By syntax alone. If it finds nothing, neither the checker nor the catalog is touched. */
  readonly candidates: (settings: Settings, file: ts.SourceFile) => readonly unknown[];
  readonly resolve: (catalog: Catalog, file: ts.SourceFile) => readonly Item[];
  /** The controllers that the verdict on an item rests on; absent if it rests on one not being there. */
  readonly grounds: (item: Item) => readonly Controller[] | undefined;
}

export const CALLS: Subject<ResolvedCall> = {
  candidates: candidateCalls,
  resolve: resolveCalls,
  grounds: groundsOf,
};

export const PATHS: Subject<ResolvedPath> = {
  candidates: sinkUses,
  resolve: resolvePaths,
  grounds: (path) =>
    deathOf(path, true) ? undefined : path.matches.map(({ route }) => route.action.controller),
};

/** One lint of one file. */
class Inspection {
  readonly #results = new Map<unknown, readonly unknown[]>();
  #project: Project | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly program: ts.Program,
    private readonly file: ts.SourceFile,
  ) {
    noteProgram(program);
  }

  mayHave<Item>(subject: Subject<Item>): boolean {
    return subject.candidates(this.settings, this.file).length > 0;
  }

  itemsOf<Item>(subject: Subject<Item>): readonly Item[] {
    if (!this.#results.has(subject)) {
      this.#results.set(subject, this.mayHave(subject) ? this.#resolve(subject) : []);
    }
    return this.#results.get(subject) as readonly Item[];
  }

  #resolve<Item>(subject: Subject<Item>): readonly Item[] {
    if (!this.#project) {
      const program = wholeProgram(this.program, this.file);
      if (!program) return [];
      this.#project = Project.of(program);
      noteTexts(this.#project);
    }
    const items = this.#resolveIn(this.#project, subject);
    if (!isLongLived() || !items.length) return items;

    const grounds = items.map(subject.grounds);
    const suspects = grounds.every((found) => found !== undefined)
      ? new Set(grounds.flat().flatMap(({ chain }) => chain.map((node) => node.getSourceFile())))
      : undefined;
    const found = changesOnDisk(this.#project, this.file, suspects);
    if (!found.size) return items;
    this.#project = Project.of(
      rebuild(this.#project.program, suspects ? changesOnDisk(this.#project, this.file) : found),
    );
    return this.#resolveIn(this.#project, subject);
  }

  #resolveIn<Item>(project: Project, subject: Subject<Item>): readonly Item[] {
    return subject.resolve(
      catalogOf(project, this.settings),
      project.program.getSourceFile(this.file.fileName) ?? this.file,
    );
  }
}

const inspections = new WeakMap<object, Inspection>();

/** The inspection of the file that `context` lints. None without type information. Throws on bad settings. */
export function inspect(context: Context): Inspection | undefined {
  const { sourceCode } = context;
  let inspection = inspections.get(sourceCode);
  if (!inspection) {
    const own = startLint(context);
    const services = sourceCode.parserServices ?? {};
    const { program, esTreeNodeToTSNodeMap } = services;
    if (!program || !esTreeNodeToTSNodeMap) return undefined;
    const file: ts.SourceFile = esTreeNodeToTSNodeMap.get(sourceCode.ast);
    inspection = new Inspection(own, program, file);
    inspections.set(sourceCode, inspection);
  }
  return inspection;
}
