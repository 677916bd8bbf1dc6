import type { TSESLint } from "@typescript-eslint/utils";
import { locatorOf } from "../views/lines.js";
import type { ServedView } from "../views/served-view.js";
import type { TemplateProblem } from "./call-report.js";

const refused = new WeakSet<ServedView>();

export function reportInView<MessageId extends string>(
  context: Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>,
  served: ServedView,
  problems: readonly TemplateProblem<MessageId>[],
): void {
  const { text, view } = served;
  if (view.refusal && !refused.has(served)) {
    refused.add(served);
    // It is no message of any one rule, so the first to ask reports it, without an id.
    const problem = {
      loc: { line: 1, column: 0 },
      message: `This view is not checked: ${view.refusal}.`,
    };
    context.report(problem as unknown as TSESLint.ReportDescriptor<MessageId>);
  }
  if (!problems.length) return;

  const locate = locatorOf(text);
  // ESLint writes a fixed file as UTF-8, which would lose the bytes that it could not decode.
  const isFixable = !text.includes("\uFFFD");
  for (const { range, messageId, data, fix, suggestion } of problems) {
    const automatic = isFixable ? fix : undefined;
    const offered = automatic ? undefined : suggestion?.fix;
    context.report({
      loc: locate(range),
      messageId,
      data,
      fix: automatic && (() => automatic),
      suggest: suggestion &&
        offered && [{ messageId: suggestion.messageId, data, fix: () => offered }],
    });
  }
}
