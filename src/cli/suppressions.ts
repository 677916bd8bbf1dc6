// ESLint's bulk suppressions: for each file and rule, how many reports are held back.
import { readFileSync } from "node:fs";
import type { ESLint } from "eslint";
import * as v from "valibot";
import { append } from "../collections/multimap.js";
import { isFile, readText, statOf } from "../disk/files.js";
import { joinPath, relativePath } from "../disk/paths.js";
import { writeFiles } from "./migrate/write-files.js";
import { messageOf, shortPath } from "./terminal.js";

const SCHEMA = v.record(v.string(), v.record(v.string(), v.looseObject({ count: v.number() })));

type Counts = v.InferOutput<typeof SCHEMA>;

function readCounts(path: string): Counts {
  const text = statOf(path) ? readText(path) : "{}";
  if (text === undefined) throw new Error("It is a folder, or closed to this user.");
  const { success, output, issues } = v.safeParse(SCHEMA, JSON.parse(text));
  if (success) return output;
  const keys = issues[0].path?.map(({ key }) => JSON.stringify(key)).join(" > ");
  throw new Error(`${issues[0].message}${keys ? `, at ${keys}` : ""}.`);
}

export class Suppressions {
  readonly path: string;
  #counts: Counts = {};

  /** Throws if the folder has a file of suppressions that is broken. */
  constructor(private readonly root: string) {
    this.path = joinPath(root, "eslint-suppressions.json");
    try {
      this.#counts = readCounts(this.path);
    } catch (error) {
      throw new Error(`${shortPath(this.path)} cannot be read: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  /** How many of a rule's reports a file may have. With one more, all are shown. */
  allowance(file: string, ruleId: string): number {
    return this.#counts[relativePath(this.root, file)]?.[ruleId]?.count ?? 0;
  }

  /** Allows each linted file just the reports that it has, and saves that. Other rules' entries stay. */
  suppressAll(results: readonly ESLint.LintResult[], isLinted: (ruleId: string) => boolean): void {
    const all = new Map(Object.entries(this.#counts));
    // A new file of that name would start with the old one's allowance.
    const gone = [...all.keys()]
      .map((file) => joinPath(this.root, file))
      .filter((path) => !isFile(path));
    for (const result of [...results, ...gone.map((filePath) => ({ filePath, messages: [] }))]) {
      const file = relativePath(this.root, result.filePath);
      const others = Object.entries(all.get(file) ?? {}).filter(([ruleId]) => !isLinted(ruleId));
      const own = [...errorsByRule(result)].map(
        ([ruleId, { length }]) => [ruleId, { count: length }] as const,
      );
      if (own.length + others.length) all.set(file, sorted([...others, ...own]));
      else all.delete(file);
    }
    this.#counts = sorted([...all]);
    const before = isFile(this.path) ? readFileSync(this.path, "utf8") : undefined;
    writeFiles([
      { path: this.path, before, after: `${JSON.stringify(this.#counts, undefined, 2)}\n` },
    ]);
  }

  apply(result: ESLint.LintResult): ESLint.LintResult {
    const held = [...errorsByRule(result)].flatMap(([ruleId, messages]) =>
      messages.length <= this.allowance(result.filePath, ruleId) ? messages : [],
    );
    const suppressions = [{ kind: "file", justification: "" }];
    result.suppressedMessages.push(...held.map((message) => ({ ...message, suppressions })));
    result.messages = result.messages.filter((message) => !held.includes(message));
    result.errorCount -= held.length;
    return result;
  }
}

function errorsByRule({
  messages,
}: Pick<ESLint.LintResult, "messages">): Map<string, ESLint.LintResult["messages"]> {
  const errors = new Map<string, ESLint.LintResult["messages"]>();
  for (const message of messages) {
    if (message.ruleId && message.severity === 2) append(errors, message.ruleId, message);
  }
  return errors;
}

function sorted<Value>(entries: (readonly [string, Value])[]): Record<string, Value> {
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
