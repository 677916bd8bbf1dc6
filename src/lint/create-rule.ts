import type { TSESLint } from "@typescript-eslint/utils";
import type { Catalog } from "../catalog/catalog.js";
import type { TemplateProblem } from "./call-report.js";
import { isLeftOut } from "./context.js";
import { type ViewSubject, inspectView, isView } from "./inspect-view.js";
import { type Subject, inspect } from "./inspect.js";
import { hasOtherCompiler, reportOtherCompiler } from "./other-compiler.js";
import { type Problem, reportAll } from "./report.js";
import { withDefaults } from "./rule-meta.js";
import { reportUntyped } from "./untyped.js";
import { reportInView } from "./view-report.js";

interface Docs {
  readonly description: string;
  readonly requiresTypeChecking?: true;
}

/** What a rule does in a view. */
interface ViewRule<Item, MessageId extends string> {
  readonly subject: ViewSubject<Item>;
  readonly judge: (item: Item) => readonly TemplateProblem<MessageId>[];
}

interface Rule<Item, MessageId extends string, Options extends readonly unknown[], ViewItem> {
  readonly meta: TSESLint.RuleMetaData<MessageId, Docs, Options>;
  readonly subject: Subject<Item> | ((options: Options) => Subject<Item>);
  readonly judge: (item: Item, options: Options) => readonly Problem<NoInfer<MessageId>>[];
  readonly views?: ViewRule<ViewItem, NoInfer<MessageId>>;
}

function listenInView<Item, MessageId extends string>(
  context: Readonly<TSESLint.RuleContext<MessageId, readonly unknown[]>>,
  { subject, judge }: ViewRule<Item, MessageId>,
): TSESLint.RuleListener {
  const view = inspectView(context);
  if (!view) return {};
  return {
    [context.sourceCode.ast.type]() {
      reportInView(context, view, subject(view).flatMap(judge));
    },
  };
}

/** A rule that judges each item of its subject in the linted file. */
export function createRule<
  Item extends { readonly catalog: Catalog },
  MessageId extends string,
  Options extends readonly unknown[] = [],
  ViewItem = never,
>({
  meta,
  subject,
  judge,
  views,
}: Rule<Item, MessageId, Options, ViewItem>): TSESLint.RuleModule<MessageId, Options, Docs> {
  return {
    meta: { ...meta, docs: meta.docs && { ...meta.docs, requiresTypeChecking: true } },
    create(context) {
      if (isLeftOut(context)) return {};
      if (isView(context)) return views ? listenInView(context, views) : {};
      const options = withDefaults(context.options, meta.defaultOptions);
      if (hasOtherCompiler(context)) return reportOtherCompiler(context);
      const inspection = inspect(context);
      if (!inspection) return reportUntyped(context);
      const own = typeof subject === "function" ? subject(options) : subject;
      if (!inspection.mayHave(own)) return {};
      return {
        // By now other type-aware rules have resolved most of the types that ours ask for.
        "Program:exit"() {
          const items = inspection.itemsOf(own);
          const problems = items.flatMap((item) => judge(item, options));
          if (items[0] && problems.length) reportAll(context, items[0].catalog.project, problems);
        },
      };
    },
  };
}
