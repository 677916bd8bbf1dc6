// SARIF 2.1.0, for code scanning.
import type { ESLint, Linter } from "eslint";
import { relativePath } from "../../disk/paths.js";
import plugin from "../../index.js";

const RULES = Object.entries(plugin.rules).map(([name, { meta }]) => ({
  id: `safe-url/${name}`,
  shortDescription: { text: meta?.docs?.description ?? name },
}));

/** In a message, brackets make a link and braces a placeholder. */
function escapeText(text: string): string {
  return text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&");
}

function resultOf(
  uri: string,
  { ruleId, severity, message, line, column, endLine, endColumn }: Linter.LintMessage,
): object {
  const ruleIndex = RULES.findIndex(({ id }) => id === ruleId);
  const region = {
    startLine: Math.max(line, 1),
    startColumn: Math.max(column, 1),
    endLine,
    endColumn,
  };
  return {
    ruleId: ruleId ?? "safe-url",
    ruleIndex,
    level: severity === 2 ? "error" : "warning",
    message: { text: escapeText(message) },
    locations: [
      { physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } },
    ],
  };
}

export function formatSarif(results: readonly ESLint.LintResult[], root: string): string {
  const { name, version } = plugin.meta;
  const run = {
    tool: { driver: { name, version, rules: RULES } },
    columnKind: "utf16CodeUnits",
    results: results.flatMap(({ filePath, messages }) => {
      const uri = relativePath(root, filePath).split("/").map(encodeURIComponent).join("/");
      return messages.map((message) => resultOf(uri, message));
    }),
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, undefined, 2);
}
