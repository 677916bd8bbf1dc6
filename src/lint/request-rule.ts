import { resolve } from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import { checkRequests } from "../requests/check.js";
import type { Correction } from "../requests/correction.js";
import type { DeadRequest } from "../requests/judge.js";
import { readSettings } from "../settings.js";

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
      readonly correction: Correction | undefined;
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
        const { sourceCode, cwd, filename } = context;
        const settings = readSettings(context.settings["safe-url"]);
        const program = sourceCode.parserServices?.program ?? undefined;
        const file = resolve(cwd, filename);
        for (const finding of checkRequests(file, sourceCode.text, settings, cwd, program)) {
          if (finding.state !== "dead") continue;
          const { messageId, data, suggestion } = judge(finding);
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
