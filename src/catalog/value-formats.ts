// Whether a word in a parameter's place is a value for it, or a misspelt literal segment.
import ts from "typescript";
import { decorationsOf, findDecoration } from "../program/decorators.js";
import { evaluate } from "../program/evaluate.js";
import type { Project } from "../program/project.js";
import { lastName } from "../syntax/nodes.js";

type Test = (text: string) => boolean;

const isNumber: Test = (text) => Number.isFinite(Number(text));

/** By the name of a pipe. An app's own are mostly named after Nest's. */
const PIPE_TESTS: readonly (readonly [RegExp, Test])[] = [
  [/^Parse(Int|Float)Pipe$/, isNumber],
  [/^ParseBoolPipe$/, (text) => /^(true|false)$/.test(text)],
  [/^(Parse)?UUID(Validation)?Pipe$/i, (text) => /^[\da-f-]{32,36}$/i.test(text)],
  [/^(Parse|Is)(Object|Mongo)IdPipe$/i, (text) => /^([\da-f]{24}|.{12})$/i.test(text)],
];

function enumTest(project: Project, pipe: ts.Expression): Test | undefined {
  const value = evaluate(project, ts.isNewExpression(pipe) ? pipe.arguments?.[0] : undefined);
  if (value.kind !== "namespace" || !ts.isEnumDeclaration(value.node)) return undefined;
  const members = value.node.members.map(({ initializer }) => evaluate(project, initializer));
  const texts = members.flatMap((member) =>
    member.kind === "primitive" && typeof member.value === "string" ? member.value : [],
  );
  return texts.length === members.length ? (text) => texts.includes(text) : undefined;
}

/** The test of the text that a path parameter takes, by its pipe or its declared type. */
export function formatOf(project: Project, node: ts.ParameterDeclaration): Test | undefined {
  // A later pipe gets what the first has made of the text.
  const pipe = findDecoration(decorationsOf(project, node), "Param")?.arguments[1];
  if (!pipe) return node.type?.kind === ts.SyntaxKind.NumberKeyword ? isNumber : undefined;
  const name = lastName(ts.isNewExpression(pipe) ? pipe.expression : pipe) ?? "";
  return name === "ParseEnumPipe"
    ? enumTest(project, pipe)
    : PIPE_TESTS.find(([pattern]) => pattern.test(name))?.[1];
}
