import type { TSESLint } from "@typescript-eslint/utils";
import type ts from "typescript";
import { composeFixes, fixFor } from "../edits/compose.js";
import type { Rewrite } from "../edits/rewrite.js";
import type { Project } from "../program/project.js";

/** What a rule finds. Its rewrites become ESLint fixes together with those of the file's other problems. */
export interface Problem<MessageId extends string> {
  readonly node: ts.Node;
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string>>;
  readonly fix?: Rewrite | undefined;
  /** It shares the problem's data. It is offered unless there is a fix. */
  readonly suggestion?:
    { readonly messageId: MessageId; readonly rewrite: Rewrite | undefined } | undefined;
}

interface Directive {
  readonly type: string;
  readonly value: string;
  readonly node: {
    readonly range: readonly [number, number];
    readonly loc: { readonly end: { readonly line: number } };
  };
}

/** Whether a comment turns the rule off at `node`. A fix for several problems must leave that one out. */
function isDisabled(
  { id, sourceCode }: Readonly<TSESLint.RuleContext<string, readonly unknown[]>>,
  node: ts.Node,
): boolean {
  const { directives = [] } =
    (
      sourceCode as { getDisableDirectives?: () => { directives: Directive[] } }
    ).getDisableDirectives?.() ?? {};
  const own = directives.filter(
    ({ value }) =>
      !value.trim() || value.split(",").some((name) => name.trim().replace(/["']/g, "") === id),
  );
  if (!own.length) return false;
  const start = node.getStart();
  const { line } = sourceCode.getLocFromIndex(start);
  return (
    own.some(
      ({ type, node: { loc } }) =>
        (type === "disable-line" && loc.end.line === line) ||
        (type === "disable-next-line" && loc.end.line === line - 1),
    ) ||
    own.findLast(({ type, node: { range } }) => !type.endsWith("line") && range[0] < start)
      ?.type === "disable"
  );
}

export function reportAll<MessageId extends string>(
  context: Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>,
  project: Project,
  problems: readonly Problem<MessageId>[],
): void {
  const { sourceCode } = context;
  const rewrites = problems.flatMap(({ node, fix }) =>
    fix && !isDisabled(context, node) ? fix : [],
  );
  const fixContext = { project, text: sourceCode.text };
  const fixes = composeFixes(fixContext, [...new Set(rewrites)]);
  for (const { node, messageId, data, fix: rewrite, suggestion } of problems) {
    const fix = rewrite && fixes.get(rewrite);
    const offered = fix ? undefined : suggestion?.rewrite;
    context.report({
      loc: {
        start: sourceCode.getLocFromIndex(node.getStart()),
        end: sourceCode.getLocFromIndex(node.end),
      },
      messageId,
      data,
      fix: fix && (() => fix),
      suggest: suggestion &&
        offered && [
          { messageId: suggestion.messageId, data, fix: () => fixFor(fixContext, [offered]) },
        ],
    });
  }
}
