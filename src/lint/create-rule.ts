import type { TSESLint } from "@typescript-eslint/utils";
import type { Catalog } from "../catalog/catalog.js";
import { type Subject, inspect } from "./inspect.js";
import { type Problem, reportAll } from "./report.js";
import { withDefaults } from "./rule-meta.js";
import { reportUntyped } from "./untyped.js";

interface Docs {
  readonly description: string;
  readonly requiresTypeChecking?: true;
}

interface Rule<Item, MessageId extends string, Options extends readonly unknown[]> {
  readonly meta: TSESLint.RuleMetaData<MessageId, Docs, Options>;
  readonly subject: Subject<Item>;
  readonly judge: (item: Item, options: Options) => readonly Problem<NoInfer<MessageId>>[];
}

/** A rule that judges each item of its subject in the linted file. */
export function createRule<
  Item extends { readonly catalog: Catalog },
  MessageId extends string,
  Options extends readonly unknown[] = [],
>({
  meta,
  subject,
  judge,
}: Rule<Item, MessageId, Options>): TSESLint.RuleModule<MessageId, Options, Docs> {
  return {
    meta: { ...meta, docs: meta.docs && { ...meta.docs, requiresTypeChecking: true } },
    create(context) {
      const items = inspect(context, subject);
      if (!items) return reportUntyped(context);
      const [first] = items;
      if (!first) return {};
      return {
        Program() {
          const options = withDefaults(context.options, meta.defaultOptions);
          const problems = items.flatMap((item) => judge(item, options));
          if (problems.length) reportAll(context, first.catalog.project, problems);
        },
      };
    },
  };
}
