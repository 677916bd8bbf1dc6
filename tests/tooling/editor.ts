import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import {
  StreamMessageReader,
  StreamMessageWriter,
  createMessageConnection,
} from "vscode-jsonrpc/node.js";
import { ROOT } from "../support/paths.js";
import type { TestProject } from "../support/project.js";

interface Position {
  line: number;
  character: number;
}
interface Range {
  start: Position;
  end: Position;
}
interface Diagnostic {
  range: Range;
  code?: string;
  message: string;
}
interface WorkspaceEdit {
  documentChanges?: { edits: { range: Range; newText: string }[] }[];
}
interface CodeAction {
  title: string;
  edit?: WorkspaceEdit;
  command?: { command: string; arguments: unknown[] };
}

/** Talks to the real ESLint language server as an editor does, until the current test ends. */
export async function openEditor(project: TestProject) {
  const server = spawn(
    process.execPath,
    [
      join(ROOT, "node_modules/vscode-langservers-extracted/bin/vscode-eslint-language-server"),
      "--stdio",
    ],
    // With CI=true the parser assumes a single run, which an editor never is.
    { cwd: project.directory, env: { ...process.env, CI: "" } },
  );
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  // This fails the requests in flight, which would otherwise wait for the test's timeout.
  server.on("exit", () => {
    connection.dispose();
  });
  onTestFinished(() => {
    server.kill();
  });
  const workspaceFolder = { uri: pathToFileURL(project.directory).href, name: "project" };
  const settings = {
    validate: "on",
    run: "onType",
    workspaceFolder,
    nodePath: null,
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: false } },
    codeActionOnSave: { enable: true, mode: "all" },
  };
  const texts = new Map<string, string>();
  let version = 0;
  let applied: WorkspaceEdit | undefined;

  connection.onRequest("workspace/configuration", () => [settings]);
  connection.onRequest("workspace/applyEdit", ({ edit }: { edit: WorkspaceEdit }) => {
    applied = edit;
    return { applied: true };
  });
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: workspaceFolder.uri,
    capabilities: { workspace: { configuration: true } },
  });
  await connection.sendNotification("initialized", {});

  const document = (file: string) => ({ uri: pathToFileURL(project.path(file)).href });
  const offset = (text: string, { line, character }: Position) =>
    text
      .split("\n")
      .slice(0, line)
      .reduce((sum, { length }) => sum + length + 1, character);
  const diagnose = async (file: string) =>
    (
      await connection.sendRequest<{ items: Diagnostic[] }>("textDocument/diagnostic", {
        textDocument: document(file),
      })
    ).items;

  /** Sets a file's text in the editor, and gives its squiggles. */
  async function type(file: string, text = project.read(file)) {
    const textDocument = { ...document(file), version: ++version };
    if (texts.has(file)) {
      await connection.sendNotification("textDocument/didChange", {
        textDocument,
        contentChanges: [{ text }],
      });
    } else {
      await connection.sendNotification("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: "typescript", text },
      });
    }
    texts.set(file, text);
    return (await diagnose(file)).map(({ code, range }) => [
      code,
      text.slice(offset(text, range.start), offset(text, range.end)),
    ]);
  }

  /** The code actions of one kind, each with the text that it leads to. */
  async function actions(file: string, kind: "quickfix" | "source.fixAll.eslint") {
    const diagnostics = await diagnose(file);
    const range = diagnostics[0]?.range ?? {
      start: { line: 0, character: 0 },
      end: { line: 0, character: 0 },
    };
    const found = await connection.sendRequest<CodeAction[]>("textDocument/codeAction", {
      textDocument: document(file),
      range,
      context: { diagnostics, only: [kind] },
    });
    const results: Record<string, string> = {};
    for (const { title, edit, command } of found) {
      applied = edit;
      if (!edit && command) await connection.sendRequest("workspace/executeCommand", command);
      const text = texts.get(file) ?? "";
      results[title] = (applied?.documentChanges?.[0]?.edits ?? []).reduceRight(
        (result, { range: { start, end }, newText }) =>
          result.slice(0, offset(text, start)) + newText + result.slice(offset(text, end)),
        text,
      );
    }
    return results;
  }

  return { type, actions };
}
