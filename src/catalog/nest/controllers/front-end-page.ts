import ts from "typescript";
import { initializerOf } from "../../../program/origin.js";
import type { Project } from "../../../program/project.js";
import { lastName } from "../../../syntax/nodes.js";
import { descendants } from "../../../syntax/walk.js";

const READS_FILE = /^(sendFile|createReadStream|readFile(Sync)?)$/;
const ANSWERS_OTHERWISE = /^(json|render|redirect)$|proxy/i;

/** Whether all that a handler sends is a front end's `index.html`. */
export function sendsFrontEnd(project: Project, { body }: ts.MethodDeclaration): boolean {
  if (!body || !/File|createReadStream/.test(body.getText())) return false;
  const calls = descendants(body, ts.isCallExpression);
  const named = (pattern: RegExp): ts.CallExpression[] =>
    calls.filter(({ expression }) => pattern.test(lastName(expression) ?? ""));
  const isIndex = ({ arguments: [file] }: ts.CallExpression): boolean =>
    !!file && /^[^?]*\bindex\.html["'`]/.test(initializerOf(project, file).getText());
  const files = named(READS_FILE);
  const otherwise = named(ANSWERS_OTHERWISE).filter(
    (call) => !/404|NOT_FOUND/.test(call.getText()),
  );
  return files.length > 0 && files.every(isIndex) && !otherwise.length;
}
