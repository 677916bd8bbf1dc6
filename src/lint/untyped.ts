import type { TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import { splitString } from "../links/path-text.js";
import { sinkUses } from "../links/sinks.js";
import { readSettings } from "../settings.js";
import { textOf } from "../text/pieces.js";

const NO_TYPES =
  "This link cannot be checked, as the file is linted without type information. Set languageOptions.parserOptions.projectService (parserOptions.project in .eslintrc), or turn the safe-url rules off for the file.";

const HELPER_CALL = /\burl(helper)?\.(action|absolute|redirect|link)(<\w+>)?\(/i;

const seen = new WeakSet();

function firstLinkIn(fileName: string, text: string, settings: unknown): number | undefined {
  if (!/redirect|location/i.test(text)) return undefined;
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  return sinkUses(readSettings(settings), file)
    .find(({ kind, value }) => kind !== "link" && textOf(splitString(value)).startsWith("/"))
    ?.value.getStart();
}

/**
 * What a rule does in a file without type information. A config file or a Markdown block is no
 * fault, but a link that goes unchecked must not look clean, so the first rule to ask reports one.
 */
export function reportUntyped(
  context: Readonly<TSESLint.RuleContext<string, readonly unknown[]>>,
): TSESLint.RuleListener {
  const { sourceCode, filename, settings } = context;
  if (seen.has(sourceCode)) return {};
  seen.add(sourceCode);
  const { text } = sourceCode;
  const index = firstLinkIn(filename, text, settings["safe-url"]) ?? HELPER_CALL.exec(text)?.index;
  if (index === undefined) return {};
  return {
    Program() {
      // It is no message of any one rule, so it has no id.
      const problem = { loc: sourceCode.getLocFromIndex(index), message: NO_TYPES };
      context.report(problem as unknown as TSESLint.ReportDescriptor<string>);
    },
  };
}
