import type { TSESLint } from "@typescript-eslint/utils";
import type ts from "typescript";
import { type Fix, composeFixes, fixFor } from "../edits/compose.js";
import type { Rewrite } from "../edits/rewrite.js";
import type { Remedy } from "../fixes/gate.js";
import type { Project } from "../program/project.js";
import { isDisabled } from "./directives.js";

/** What a rule finds. Its rewrites become ESLint fixes together with those of the file's other problems. */
export interface Problem<MessageId extends string> {
  readonly node: ts.Node;
  /** The part of the node to mark, in the offsets of its file. */
  readonly range?: readonly [number, number] | undefined;
  /** Its message can end in `{{withheld}}`, which says why there is no fix. */
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string>>;
  /** The safety gate's answer. Only this leads to a fix. */
  readonly remedy?: Remedy | undefined;
  /** It shares the problem's data. It is offered unless there is a fix. */
  readonly suggestion?:
    { readonly messageId: MessageId; readonly rewrite: Rewrite | undefined } | undefined;
}

type SourceCode = Readonly<TSESLint.SourceCode>;

/**
 * Where TypeScript's text starts in ESLint's. A parser for `.vue` files hands on only the scripts,
 * and if it joins several, no one number will do.
 */
function offsetOf({ text }: SourceCode, file: ts.SourceFile): number | undefined {
  // The parser's copy has its shebang turned into a comment.
  if (text.length === file.text.length) return 0;
  const offset = text.indexOf(file.text);
  return offset >= 0 && offset === text.lastIndexOf(file.text) ? offset : undefined;
}

/** Where a node starts in ESLint's text, going by the line that it is on. */
function searchFor({ text }: SourceCode, node: ts.Node): number {
  const start = node.getStart();
  const own = node.getSourceFile().text;
  const lineStart = own.lastIndexOf("\n", start) + 1;
  const found = text.indexOf(own.slice(lineStart, node.end));
  return found < 0 ? Math.max(0, text.indexOf(node.getText())) : found + start - lineStart;
}

export function reportAll<MessageId extends string>(
  context: Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>,
  project: Project,
  problems: readonly Problem<MessageId>[],
): void {
  const { sourceCode } = context;
  const file = problems[0]?.node.getSourceFile();
  const offset = file && offsetOf(sourceCode, file);
  const startOf = (node: ts.Node): number =>
    offset === undefined ? searchFor(sourceCode, node) : offset + node.getStart();
  const moved = ({ range: [start, end], text }: Fix): Fix => ({
    range: [start + (offset ?? 0), end + (offset ?? 0)],
    text,
  });
  const safeRewrite = ({ remedy }: Problem<MessageId>): Rewrite | undefined =>
    offset === undefined || remedy?.reason ? undefined : remedy?.rewrite;

  const fixContext = { project, text: sourceCode.text.slice(offset) };
  const rewrites = problems.flatMap((problem) =>
    isDisabled(context, startOf(problem.node)) ? [] : (safeRewrite(problem) ?? []),
  );
  const fixes = composeFixes(fixContext, [...new Set(rewrites)]);
  for (const problem of problems) {
    const { node, messageId, remedy, suggestion } = problem;
    const rewrite = safeRewrite(problem);
    const fix = rewrite && fixes.get(rewrite);
    const offered = fix || offset === undefined ? undefined : suggestion?.rewrite;
    const reason =
      remedy?.reason ??
      (offset === undefined
        ? "this file has several scripts"
        : "a name would be left unused, which the tsconfig forbids");
    const data = { ...problem.data, withheld: fix || !remedy ? "" : ` Not fixed, as ${reason}.` };
    const [from, to] = problem.range ?? [node.getStart(), node.end];
    const start = startOf(node) + from - node.getStart();
    context.report({
      loc: {
        start: sourceCode.getLocFromIndex(start),
        end: sourceCode.getLocFromIndex(Math.min(start + to - from, sourceCode.text.length)),
      },
      messageId,
      data,
      fix: fix && (() => moved(fix)),
      suggest: suggestion &&
        offered && [
          {
            messageId: suggestion.messageId,
            data,
            fix: () => moved(fixFor(fixContext, [offered])),
          },
        ],
    });
  }
}
