// Reads JavaScript, in a tag or an inline script, with TypeScript's parser, which takes broken code too.
import ts from "typescript";
import type { Range } from "../../calls/template-call.js";
import { cached } from "../../collections/cached.js";
import {
  alternatives,
  isAddition,
  isAssignment,
  isConst,
  isNothing,
  unwrap,
} from "../../syntax/nodes.js";
import { bindingOf, mentionsOf } from "../../syntax/scopes.js";
import { walk } from "../../syntax/walk.js";
import { type Entry, type Expression, unknown } from "./expression.js";
import { BACKSLASHES, type Comment, type Template } from "./template.js";

/** A constant that is longer holds data or markup, and reading it at each use would cost too much. */
const MAX_CONSTANT = 300;

/** The variable or parameter that a name means. A function of the page's own is called by its bare name. */
function variableOf(name: ts.Identifier): ts.Declaration | undefined {
  const node = bindingOf(name);
  const isVariable =
    node && (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node));
  return isVariable ? node : undefined;
}

const isSetOnceAmong = cached((mentions: readonly ts.Identifier[]) => {
  const sets = (name: ts.Node, { parent } = name): boolean =>
    isAssignment(parent)
      ? parent.left === name
      : ts.isVariableDeclaration(parent) && parent.name === name;
  return mentions.filter((name) => sets(name)).length < 2;
});

/** Whether a node may be, or take, a link. Most of a script's nodes only lead to such. */
function isOfInterest(node: ts.Node): boolean {
  return (
    ts.isStringLiteralLike(node) ||
    ts.isTemplateExpression(node) ||
    ts.isCallOrNewExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    isAddition(node) ||
    isAssignment(node)
  );
}

const EQUALITIES = new Set([
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
]);

/** Whether a node is a string that is only held against another. */
function isCompared(node: ts.Node): boolean {
  const { parent } = node;
  return (
    ts.isStringLiteralLike(node) &&
    (ts.isCaseClause(parent) ||
      (ts.isBinaryExpression(parent) && EQUALITIES.has(parent.operatorToken.kind)))
  );
}

class ScriptReader {
  constructor(
    private readonly template: Template,
    private readonly file: ts.SourceFile,
    /** Where the file's text starts in the template. */
    private readonly offset: number,
  ) {}

  read(written: ts.Node): Expression {
    const node = ts.isExpression(written) ? unwrap(written) : written;
    const range = this.#rangeOf(node);
    if (ts.isStringLiteralLike(node)) return { kind: "join", range, items: [this.#text(node)] };
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap(({ expression, literal }) => [
        this.read(expression),
        this.#text(literal),
      ]);
      return { kind: "join", range, items: [this.#text(node.head), ...spans] };
    }
    if (isAddition(node)) return this.#sum(node, range);
    if (ts.isObjectLiteralExpression(node)) return this.#object(node, range);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.#call(node, range);
    if (isAssignment(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const value = this.read(node.right);
      return { kind: "assignment", range, target: this.#nameOf(node.left), value };
    }
    if (ts.isVariableDeclaration(node) && node.initializer) {
      const target = ts.isIdentifier(node.name) ? `.${node.name.text}` : "";
      return { kind: "assignment", range, target, value: this.read(node.initializer) };
    }
    if (ts.isImportDeclaration(node)) {
      return { kind: "call", range, callee: "import", items: [this.read(node.moduleSpecifier)] };
    }
    return (ts.isExpression(node) && this.#simple(node, range)) || this.#other(node, range);
  }

  #simple(node: ts.Expression, range: Range): Expression | undefined {
    if (isNothing(node)) return { kind: "literal", range, value: null };
    if (ts.isNumericLiteral(node)) return { kind: "literal", range, value: Number(node.text) };
    if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) {
      return { kind: "literal", range, value: node.kind === ts.SyntaxKind.TrueKeyword };
    }
    if (ts.isIdentifier(node)) return this.#variable(node, range);
    // The page's own origin leaves what follows it root-relative.
    const isOwnOrigin =
      ts.isPropertyAccessExpression(node) &&
      node.name.text === "origin" &&
      /^((window|document)\.)?location$/.test(this.#nameOf(node.expression));
    if (isOwnOrigin) return { kind: "join", range, items: [] };
    const options = alternatives(node);
    return options.length > 1
      ? { kind: "choice", range, items: options.map((option) => this.read(option)) }
      : undefined;
  }

  #other(node: ts.Node, range: Range): Expression {
    if (ts.isArrayLiteralExpression(node)) {
      return unknown(
        range,
        node.elements.map((element) => this.read(element)),
      );
    }
    const items: Expression[] = [];
    walk(node, (inner) => {
      if (inner === node || !isOfInterest(inner)) return true;
      if (isCompared(inner)) return false;
      items.push(this.read(inner));
      return false;
    });
    return unknown(range, items);
  }

  #span(node: ts.Node): [number, number] {
    return [this.offset + node.getStart(this.file), this.offset + node.end];
  }

  #rangeOf(node: ts.Node): Range {
    return this.template.rangeOf(...this.#span(node));
  }

  #text(node: ts.LiteralLikeNode): Expression {
    if (node.isUnterminated) return unknown(this.#rangeOf(node));
    const [start, end] = this.#span(node);
    const closer = ts.isTemplateHead(node) || ts.isTemplateMiddle(node) ? 2 : 1;
    return this.template.stringAt(start + 1, Math.max(start + 1, end - closer), BACKSLASHES);
  }

  #sum(node: ts.BinaryExpression, range: Range): Expression {
    const items: Expression[] = [];
    let isBranched = false;
    let rest: ts.Expression = node;
    for (; isAddition(rest); rest = rest.left) {
      const between = this.template.tagsIn(this.offset + rest.left.end, this.#span(rest.right)[0]);
      isBranched ||= between.length > 0;
      items.push(this.read(rest.right));
    }
    items.push(this.read(rest));
    return { kind: isBranched ? "unknown" : "join", range, items: items.reverse() };
  }

  #object({ properties }: ts.ObjectLiteralExpression, range: Range): Expression {
    const entries = properties.map((property): Entry => {
      const { name } = property;
      const isNamed = name && (ts.isIdentifier(name) || ts.isStringLiteral(name));
      const value = ts.isPropertyAssignment(property) ? property.initializer : property;
      return {
        key: isNamed ? name.text : "",
        keyRange: this.#rangeOf(name ?? property),
        value: this.read(ts.isShorthandPropertyAssignment(value) ? value.name : value),
      };
    });
    return { kind: "object", range, entries, isOpen: entries.some(({ key }) => !key) };
  }

  #call(node: ts.CallExpression | ts.NewExpression, range: Range): Expression {
    const items = (node.arguments ?? []).map((argument) => this.read(argument));
    const call: Expression = { kind: "call", range, callee: this.#nameOf(node.expression), items };
    let root: ts.Expression = node.expression;
    while (ts.isPropertyAccessExpression(root)) root = root.expression;
    // What a method is called on may hold calls too, as in fetch(...).then(...).
    return ts.isIdentifier(root) || ts.isToken(root)
      ? call
      : unknown(range, [this.read(root), call]);
  }

  /** Such as `window.location.href`. It starts with a dot unless its first name is a global. */
  #nameOf(node: ts.Expression): string {
    if (ts.isPropertyAccessExpression(node)) {
      return `${this.#nameOf(node.expression)}.${node.name.text}`;
    }
    if (node.kind === ts.SyntaxKind.ImportKeyword) return "import";
    if (!ts.isIdentifier(node)) return "";
    const declaration = variableOf(node);
    // A wrapper such as `(function ($) {})(jQuery)` takes the global as a parameter.
    const isJQuery =
      !!declaration && ts.isParameter(declaration) && /^(\$|jQuery)$/.test(node.text);
    return declaration && !isJQuery && !ts.isBindingElement(declaration)
      ? `.${node.text}`
      : node.text;
  }

  #variable(node: ts.Identifier, range: Range): Expression {
    const [start, end] = this.#span(node);
    if (this.template.tagsIn(start, end).length) return this.template.stringAt(start, end);
    const declaration = variableOf(node);
    const initializer =
      declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    const isFixed =
      initializer &&
      initializer.end - initializer.pos < MAX_CONSTANT &&
      (isConst(initializer.parent) || isSetOnceAmong(mentionsOf(node)));
    return isFixed
      ? { kind: "alias", range, target: () => this.read(initializer) }
      : unknown(range);
  }
}

function parse(template: Template, code: string, offset: number): Expression {
  const file = ts.createSourceFile("view.ts", code, ts.ScriptTarget.Latest, true);
  const reader = new ScriptReader(template, file, offset);
  const [only, second] = file.statements;
  return reader.read(only && !second && ts.isExpressionStatement(only) ? only.expression : file);
}

/** Reads statements, or a part of them. One that is a lone expression gives that expression. */
export function readScript(template: Template, start: number, end: number): Expression {
  const code = template.masked.slice(start, end);
  if (/["'`]|include|layout/.test(code)) return parse(template, code, start);
  // Code without a string holds no link or view's name, and most tags are such.
  const first = end - code.trimStart().length;
  return unknown(template.rangeOf(first, first + code.trim().length));
}

/** Reads the arguments of a call, without their parentheses. */
export function readArguments(
  template: Template,
  start: number,
  end: number,
): readonly Expression[] {
  const list = parse(template, `[${template.masked.slice(start, end)}]`, start - 1);
  return list.kind === "unknown" ? list.items : [];
}

/** The comments in JavaScript that direct our rules. Others may be meant for a linter of scripts. */
export function directivesIn(text: string, start: number, end: number): Comment[] {
  const comments = text.slice(start, end).matchAll(/\/\/\s*eslint.*|\/\*\s*eslint[^*]*\*\//g);
  return [...comments]
    .filter(([comment]) => comment.includes("safe-url/"))
    .map(({ 0: comment, index }) => ({
      range: [start + index, start + index + comment.length],
      text: comment.slice(2).replace(/\*\/$/, ""),
    }));
}
