// GitHub Actions' workflow commands, which it shows as annotations on a pull request.
import type { ESLint } from "eslint";
import { relativePath } from "../../disk/paths.js";

/** A line break would end the command, and let a user's text start another. */
function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}

export function formatGithub(results: readonly ESLint.LintResult[], root: string): string {
  const lines = results.flatMap(({ filePath, messages }) =>
    messages.map(({ severity, line, column, endLine, endColumn, ruleId, message }) => {
      // GitHub takes columns only for one line.
      const columns = endLine === line ? { col: column, endColumn } : {};
      const fields = {
        file: relativePath(root, filePath),
        line,
        endLine,
        ...columns,
        title: ruleId,
      };
      const properties = Object.entries(fields).flatMap(([key, value]) =>
        value ? `${key}=${escapeProperty(String(value))}` : [],
      );
      return `::${severity === 2 ? "error" : "warning"} ${properties.join(",")}::${escapeData(message)}`;
    }),
  );
  return lines.join("\n");
}
