import ts from "typescript";
import { cached } from "../collections/cached.js";
import { isFile } from "../disk/files.js";
import { resolveImport } from "../disk/resolution.js";
import { codeOf, hasFlag, isAddition, unwrap } from "../syntax/nodes.js";
import { bindingOf } from "../syntax/scopes.js";
import { borrowedTreeOf } from "../syntax/script-trees.js";
import { HOLE } from "../text/pieces.js";
import { holds, withoutNegation } from "./conditions.js";
import { evaluateCall, evaluateNew, itemsOf } from "./invocation.js";
import { instanceMember, memberOf } from "./members.js";
import { importedValue } from "./modules.js";
import { type Packages, globalValue } from "./packages.js";
import { evaluateString } from "./strings.js";
import {
  ABSENT,
  FALSE,
  type Frame,
  type Lazy,
  type Value,
  anyOf,
  choice,
  each,
  stringOf,
  text,
  unknown,
  unknownAt,
} from "./values.js";
import { type Variable, frameOf, variableValue } from "./variables.js";

/** Bounds on the work for one call, since code may recurse. Past them, a value is unknown. */
const MAX_DEPTH = 80;
const MAX_STEPS = 5000;

/** The same for two mentions of one variable or property. */
function identityOf(node: ts.Node): ts.Node | string {
  return (ts.isIdentifier(node) ? bindingOf(node) : undefined) ?? node.getText();
}

const localsOf = cached<Frame, Map<Variable, Value>>(() => new Map());

/** Works out the values of expressions for one file, following its imports. It runs no code. */
export class Evaluator {
  /** The text of each file that the results rest on. */
  readonly grounds = new Map<string, string | undefined>();
  readonly #known = new Map<unknown, Value>();
  /** What is being assigned to, with the value that it had before. */
  readonly #rewriting = new Map<ts.Node | string, Value>();
  #depth = 0;
  #steps = 0;
  /** How often a bound was met. */
  #cuts = 0;

  constructor(
    readonly packages: Packages,
    /** Gives a file's text: the linted one's as ESLint has it, and any other's as it is on disk. */
    private readonly read: (fileName: string) => string | undefined,
  ) {}

  /** Gives the next call a full budget. */
  refuel(): void {
    this.#steps = 0;
  }

  textOf(fileName: string): string | undefined {
    const found = this.read(fileName);
    this.grounds.set(fileName, found);
    return found;
  }

  treeOf(fileName: string): ts.SourceFile {
    return borrowedTreeOf(fileName, this.textOf(fileName) ?? "");
  }

  resolve(specifier: ts.Node): string | undefined {
    if (!ts.isStringLiteralLike(specifier)) return undefined;
    const { text: name } = specifier;
    const { fileName } = specifier.getSourceFile();
    // SvelteKit declares `$lib` in a tsconfig that it generates.
    const resolved =
      resolveImport(name, fileName) ?? resolveImport(name.replace(/^\$lib\b/, "@/lib"), fileName);
    // Declarations hold no values, but the script beside them does.
    const found = resolved?.replace(/\.d\.([cm]?)ts$/, ".$1js");
    return found && isFile(found) ? found : undefined;
  }

  /** Works out a value that depends on no frame once. One that needs itself is unknown. */
  once(key: unknown, compute: Lazy): Value {
    let value = this.#known.get(key);
    if (!value) {
      this.#known.set(key, unknown(""));
      this.#known.set(key, (value = compute()));
    }
    return value;
  }

  /** Works out what is assigned to `target`. Within that, `target` is what it was `before`. */
  rewritten(target: ts.Node, before: Value, compute: Lazy): Value {
    const key = identityOf(target);
    if (this.#rewriting.has(key)) return unknownAt(target);
    this.#rewriting.set(key, before === ABSENT ? unknownAt(target) : before);
    const value = compute();
    this.#rewriting.delete(key);
    return value;
  }

  declared(node: ts.Declaration, frame: Frame | undefined): Value {
    if (ts.isFunctionDeclaration(node)) return { kind: "function", node, frame };
    if (ts.isClassDeclaration(node)) return { kind: "class", node, frame };
    if (ts.isEnumDeclaration(node)) return { kind: "enum", node };
    if (!ts.isVariableDeclaration(node) && !ts.isParameter(node) && !ts.isBindingElement(node)) {
      return this.once(node, () => importedValue(this, node) ?? unknownAt(node));
    }
    return frame && ts.findAncestor(node, ts.isFunctionLike)
      ? this.#local(node, frame)
      : this.once(node, () => variableValue(this, node, undefined));
  }

  /** A variable is worked out once in a call, unless a bound or an assignment under way has a part in it. */
  #local(node: Variable, frame: Frame): Value {
    if (this.#rewriting.size) return variableValue(this, node, frame);
    const [known, cuts] = [localsOf(frame), this.#cuts];
    const value = known.get(node) ?? variableValue(this, node, frame);
    if (cuts === this.#cuts) known.set(node, value);
    return value;
  }

  evaluate(node: ts.Expression | undefined, frame: Frame | undefined): Value {
    return node ? this.bounded(() => this.#evaluate(unwrap(node), frame)) : ABSENT;
  }

  /** Takes a step that may lead back to itself. */
  bounded(step: Lazy): Value {
    if (this.#depth >= MAX_DEPTH || ++this.#steps > MAX_STEPS) {
      this.#cuts++;
      return unknown("");
    }
    this.#depth++;
    const value = step();
    this.#depth--;
    return value;
  }

  #evaluate(node: ts.Expression, frame: Frame | undefined): Value {
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) {
      return text({ text: node.text, literal: node });
    }
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
      const before = this.#rewriting.size ? this.#rewriting.get(identityOf(node)) : undefined;
      return before ?? this.#named(node, frame);
    }
    if (ts.isTemplateExpression(node)) return evaluateString(this, node, frame);
    if (ts.isCallExpression(node)) return evaluateCall(this, node, frame);
    if (ts.isNewExpression(node)) return evaluateNew(this, node, frame);
    if (ts.isAwaitExpression(node)) return this.evaluate(node.expression, frame);
    if (ts.isObjectLiteralExpression(node)) return { kind: "object", node, frame };
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
      return { kind: "function", node, frame };
    }
    if (ts.isClassExpression(node)) return { kind: "class", node, frame };
    if (ts.isArrayLiteralExpression(node)) {
      return { kind: "list", items: itemsOf(this, node.elements, frame) };
    }
    if (ts.isElementAccessExpression(node)) return this.#element(node, frame);
    if (ts.isConditionalExpression(node)) return this.#conditional(node, frame);
    if (ts.isBinaryExpression(node)) return this.#binary(node, frame);
    if (ts.isMetaProperty(node)) return unknown(":import.meta");
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.#self(node, frame);
    if (node.kind === ts.SyntaxKind.FalseKeyword) return FALSE;
    return node.kind === ts.SyntaxKind.NullKeyword ? ABSENT : unknownAt(node);
  }

  #named(node: ts.Identifier | ts.PropertyAccessExpression, frame: Frame | undefined): Value {
    if (ts.isIdentifier(node)) {
      const declaration = bindingOf(node);
      return declaration ? this.declared(declaration, frame) : globalValue(this, node);
    }
    const { expression, name } = node;
    if (expression.kind !== ts.SyntaxKind.SuperKeyword) {
      return memberOf(this, this.evaluate(expression, frame), name.text);
    }
    const self = this.#self(expression, frame);
    return self.kind === "instance"
      ? instanceMember(this, self, name.text, ts.findAncestor(node, ts.isClassLike))
      : unknownAt(node);
  }

  #element(node: ts.ElementAccessExpression, frame: Frame | undefined): Value {
    const owner = this.evaluate(node.expression, frame);
    return each(this.evaluate(node.argumentExpression, frame), (key) => {
      const name = stringOf(key);
      if (name !== undefined) return memberOf(this, owner, name);
      // `axios[method]` is some method of the object.
      return owner.kind === "native" ? memberOf(this, owner, HOLE) : unknownAt(node);
    });
  }

  #self(node: ts.Node, frame: Frame | undefined): Value {
    const member = ts.findAncestor(
      node,
      (outer) =>
        ts.isClassElement(outer) || (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer)),
    );
    const owner = member?.parent;
    const bound = owner && frameOf(owner, frame)?.self;
    if (bound) return bound;
    // In a Vue component, `this.$http` is the same in every file.
    if (!owner || !ts.isClassLike(owner)) return unknown(":this");
    return hasFlag(member, ts.ModifierFlags.Static)
      ? { kind: "class", node: owner, frame }
      : { kind: "instance", node: owner, frame, maybeSubclass: true };
  }

  #conditional(node: ts.ConditionalExpression, frame: Frame | undefined): Value {
    const outcome = holds(this, node.condition, frame);
    if (outcome !== undefined) {
      return this.evaluate(outcome ? node.whenTrue : node.whenFalse, frame);
    }
    const [condition, isNegated] = withoutNegation(node.condition);
    const key = codeOf(condition);
    return choice([
      { value: this.evaluate(node.whenTrue, frame), when: new Map([[key, !isNegated]]) },
      { value: this.evaluate(node.whenFalse, frame), when: new Map([[key, isNegated]]) },
    ]);
  }

  #binary(node: ts.BinaryExpression, frame: Frame | undefined): Value {
    const { operatorToken, left, right } = node;
    if (isAddition(node)) return evaluateString(this, node, frame);
    const fallback = (): Value => this.evaluate(right, frame);
    switch (operatorToken.kind) {
      case ts.SyntaxKind.AmpersandAmpersandToken:
        return holds(this, left, frame) === false ? ABSENT : anyOf([fallback(), ABSENT]);
      case ts.SyntaxKind.BarBarToken:
      case ts.SyntaxKind.QuestionQuestionToken:
        return each(this.evaluate(left, frame), (value) => {
          if (value.kind === "absent") return fallback();
          return value.kind === "unknown" || stringOf(value) === ""
            ? anyOf([value, fallback()])
            : value;
        });
      default:
        return unknownAt(left);
    }
  }
}
