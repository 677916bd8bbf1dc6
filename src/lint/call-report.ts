// One description of a call's fault serves code and templates. These turn it into a problem of either.
import ts from "typescript";
import type { Range } from "../calls/template-call.js";
import type { TemplateToken } from "../calls/template.js";
import { renameKey, renameReference } from "../edits/rename.js";
import { gate } from "../fixes/gate.js";
import type { Problem } from "./report.js";

export interface CallFinding<Token, MessageId extends string> {
  readonly node: Token;
  readonly messageId: MessageId;
  readonly data: Readonly<Record<string, string>>;
  /** The name or key to put in the token's place. Where it is no fix, it is suggested as `useGuess`. */
  readonly guess?: string | undefined;
  readonly isKey?: boolean;
  /** Present where the guess may be a fix. It is one if there is no doubt that the call throws or goes astray. */
  readonly correction?: { readonly doubt: string | undefined };
}

interface TemplateFix {
  readonly range: Range;
  readonly text: string;
}

export interface TemplateProblem<MessageId extends string> {
  readonly range: Range;
  readonly messageId: MessageId;
  readonly data: Readonly<Record<string, string>>;
  readonly fix?: TemplateFix | undefined;
  readonly suggestion?: { readonly messageId: MessageId; readonly fix: TemplateFix } | undefined;
}

export function problemInCode<MessageId extends string>({
  node,
  messageId,
  data,
  guess,
  isKey,
  correction,
}: CallFinding<ts.Node, MessageId>): Problem<MessageId | "useGuess"> {
  const rewrite = guess ? (isKey ? renameKey : renameReference)(node, guess) : undefined;
  return {
    node: ts.isObjectLiteralElementLike(node) ? (node.name ?? node) : node,
    messageId,
    data: { guess: guess ?? "", ...data },
    remedy: rewrite && correction && gate({ kind: "correction", rewrite, ...correction }),
    suggestion: { messageId: "useGuess", rewrite },
  };
}

/** Engines escape and quote each in their own way, so only text that needs neither is written. */
function renameWord({ word, isShorthand }: TemplateToken, text: string): TemplateFix | undefined {
  if (!word || !(word.quote ? /^[\w$/:*.@-]+$/ : /^[a-z_]\w*$/i).test(text)) return undefined;
  return {
    range: word.range,
    text: isShorthand ? `${text}: ${word.text}` : word.quote + text + word.quote,
  };
}

export function problemInTemplate<MessageId extends string>({
  node,
  messageId,
  data,
  guess,
  correction,
}: CallFinding<TemplateToken, MessageId>): TemplateProblem<MessageId | "useGuess"> {
  const fix = guess ? renameWord(node, guess) : undefined;
  return {
    range: node.range,
    messageId,
    data: { guess: guess ?? "", withheld: "", ...data },
    ...(correction && !correction.doubt
      ? { fix }
      : { suggestion: fix && { messageId: "useGuess", fix } }),
  };
}
