import type { TSESLint } from "@typescript-eslint/utils";
import { absolutePath } from "../disk/paths.js";
import { checkRequests } from "../requests/check.js";
import type { DeadRequest, PathEdit } from "../requests/correction.js";
import { lendTrees } from "../syntax/script-trees.js";
import { isLeftOut, startLint } from "./context.js";

interface Docs {
  readonly description: string;
}

interface RequestRule<MessageId extends string> {
  readonly meta: TSESLint.RuleMetaData<MessageId, Docs>;
  readonly judge: (request: DeadRequest) => {
    readonly messageId: MessageId;
    readonly data: Readonly<Record<string, string>>;
    readonly suggestion: {
      readonly messageId: MessageId;
      readonly correction: PathEdit | undefined;
    };
  };
}

/** A rule that words each dead request. It goes by the file's text, so any parser will do. */
export function createRequestRule<MessageId extends string>({
  meta,
  judge,
}: RequestRule<MessageId>): TSESLint.RuleModule<MessageId, [], Docs> {
  return {
    meta,
    create: (context) => ({
      Program() {
        if (isLeftOut(context)) return;
        const { sourceCode, cwd, filename } = context;
        const settings = startLint(context);
        const program = sourceCode.parserServices?.program;
        if (program) lendTrees(program);
        const file = absolutePath(cwd, filename);
        for (const finding of checkRequests(file, sourceCode.text, settings, cwd)) {
          const { verdict } = finding;
          if (verdict.state !== "dead") continue;
          const { messageId, data, suggestion } = judge({ ...finding, verdict });
          const { correction } = suggestion;
          const [start, end] = finding.link.range;
          context.report({
            loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
            messageId,
            data,
            suggest: correction && [
              { messageId: suggestion.messageId, data, fix: () => correction },
            ],
          });
        }
      },
    }),
  };
}
