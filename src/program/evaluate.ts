import ts from "typescript";
import { cached } from "../collections/cached.js";
import { changesParameters } from "../syntax/changes.js";
import {
  hasFlag,
  isConst,
  lastName,
  nameOf,
  parametersOf,
  unwrap,
  valueOf,
} from "../syntax/nodes.js";
import { onlyReturned } from "../syntax/returns.js";
import { isLoader, loadedModule } from "./loaders.js";
import { type Origin, followSymbol, originOf } from "./origin.js";
import { type Project, remembered } from "./project.js";
import { ABSENT, type StaticValue, UNKNOWN, fieldOf, isAbsent, stringOf } from "./static-value.js";
import { callStringMethod } from "./string-methods.js";

/** How many expressions and constants deep a value is followed. */
const MAX_DEPTH = 200;
/** Constants that double each other grow fast. Past this many characters or items, a value is unknown. */
const MAX_SIZE = 50_000;

/** What an evaluation may take for granted. */
export interface Assumptions {
  /** The values of parameters, for code that is read as one call runs it. */
  readonly values?: Bindings | undefined;
  /** Whether a fallback stands in for what is unknown, as in `env.PREFIX ?? "api"`. */
  readonly takesFallbacks?: boolean | undefined;
}

export type Bindings = ReadonlyMap<ts.Node, StaticValue>;

/** Calls can multiply, so one evaluation follows only this many. */
const MAX_CALLS = 100;

const inProgress = new Set<ts.Node>();
let depth = 0;
/** Values found under assumptions hold for one evaluation, so they are kept here and not remembered. */
let assumed: { values: Map<ts.Node, StaticValue>; takesFallbacks: boolean } | undefined;
let callsLeft = 0;

const sizeOf = cached((value: StaticValue): number => {
  const parts =
    value.kind === "object"
      ? [...value.properties.values()]
      : value.kind === "array"
        ? value.items
        : [];
  return parts.reduce(
    (size, part) => size + (part.kind === "object" || part.kind === "array" ? sizeOf(part) : 1),
    1,
  );
});

function withinLimit(value: StaticValue): StaticValue {
  return sizeOf(value) > MAX_SIZE ? UNKNOWN : value;
}

function join(parts: readonly StaticValue[]): StaticValue {
  let value = "";
  let isMutable = false;
  for (const part of parts) {
    if (part.kind !== "primitive" || value.length > MAX_SIZE) return UNKNOWN;
    value += String(part.value);
    isMutable ||= !!part.isMutable;
  }
  return { kind: "primitive", value, isMutable };
}

function freeze(value: StaticValue): StaticValue {
  return value.kind === "object" ? { ...value, isFrozen: true } : value;
}

function initialValue(
  project: Project,
  node: ts.VariableDeclaration | ts.PropertyDeclaration,
): StaticValue {
  const { type, initializer } = node;
  if (type && ts.isLiteralTypeNode(type)) return evaluate(project, type.literal);
  // To declare a constant a `string` is to say that its value is not to be relied on.
  const isLoose = type?.kind === ts.SyntaxKind.StringKeyword && !assumed?.takesFallbacks;
  if (!initializer || isLoose) return UNKNOWN;
  const value = evaluate(project, initializer);
  const isGrown =
    value.kind === "array" &&
    ["push", "unshift"].some((method) =>
      node.getSourceFile().text.includes(`${nameOf(node) ?? ""}.${method}(`),
    );
  return isGrown ? { kind: "array", items: [...value.items, UNKNOWN] } : value;
}

/** Whether a value comes from outside the source, as `process.env.PREFIX` does. */
function isUnseen({ kind }: StaticValue): boolean {
  return kind === "unknown" || kind === "library";
}

function destructuredValue(project: Project, node: ts.BindingElement): StaticValue {
  const { parent: owner } = node.parent;
  if (node.dotDotDotToken || !ts.isObjectBindingPattern(node.parent)) return UNKNOWN;
  const value = member(
    project,
    isConst(owner) ? initialValue(project, owner) : declaredValue(project, owner),
    nameOf({ name: node.propertyName ?? node.name }),
  );
  if (!node.initializer) return value;
  if (!assumed) return UNKNOWN;
  const isMissing = isAbsent(value) || (assumed.takesFallbacks && isUnseen(value));
  return isMissing ? evaluate(project, node.initializer) : value;
}

function readDeclaration(project: Project, node: ts.Declaration): StaticValue {
  if (ts.isClassLike(node)) return { kind: "class", node };
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) {
    return { kind: "function", node };
  }
  if (ts.isSourceFile(node) || ts.isModuleDeclaration(node) || ts.isEnumDeclaration(node)) {
    return { kind: "namespace", node };
  }
  if (inProgress.has(node)) return UNKNOWN;
  inProgress.add(node);
  try {
    if (isConst(node)) return initialValue(project, node);
    if (ts.isPropertyDeclaration(node)) {
      return mutableUnless(hasFlag(node, ts.ModifierFlags.Readonly), initialValue(project, node));
    }
    if (ts.isEnumMember(node) && node.initializer) return evaluate(project, node.initializer);
    if (ts.isExportAssignment(node)) return evaluate(project, node.expression);
    return ts.isBindingElement(node) ? destructuredValue(project, node) : UNKNOWN;
  } finally {
    inProgress.delete(node);
  }
}

const rememberedValue = remembered(readDeclaration);

function declaredValue(project: Project, node: ts.Declaration): StaticValue {
  if (!assumed) return rememberedValue(project, node);
  project.dependOn(node);
  const value = assumed.values.get(node) ?? readDeclaration(project, node);
  assumed.values.set(node, value);
  return value;
}

function mutableUnless(isFixed: boolean | undefined, value: StaticValue): StaticValue {
  return value.kind === "primitive" && !isFixed ? { ...value, isMutable: true } : value;
}

function valueFrom(project: Project, origin: Origin | undefined): StaticValue {
  if (!origin) return UNKNOWN;
  return origin.kind === "library" ? origin : declaredValue(project, origin.node);
}

function member(project: Project, owner: StaticValue, key: string | undefined): StaticValue {
  if (key === undefined) return UNKNOWN;
  switch (owner.kind) {
    case "object": {
      const value = fieldOf(owner, key);
      return owner.isFrozen ? freeze(value) : mutableUnless(false, value);
    }
    case "library":
      return { ...owner, path: [...owner.path, key] };
    case "class": {
      const node = owner.node.members.find(
        (candidate) => nameOf(candidate) === key && hasFlag(candidate, ts.ModifierFlags.Static),
      );
      if (node) return declaredValue(project, node);
      return key === "name" && owner.node.name
        ? { kind: "primitive", value: owner.node.name.text }
        : UNKNOWN;
    }
    case "namespace": {
      const symbol = project.checker.getSymbolAtLocation(
        ts.isSourceFile(owner.node) ? owner.node : owner.node.name,
      );
      return valueFrom(
        project,
        followSymbol(project, symbol && project.checker.tryGetMemberInModuleExports(key, symbol)),
      );
    }
    default:
      return UNKNOWN;
  }
}

/** For a name in a list of hundreds, so that an edit to one of them does not look them all up again. */
export const evaluateListed = remembered((project, node: ts.Expression) => evaluate(project, node));

function evaluateArray(project: Project, node: ts.ArrayLiteralExpression): StaticValue {
  const items = node.elements.flatMap((element) => {
    if (ts.isIdentifier(element) && !assumed) return evaluateListed(project, element);
    if (!ts.isSpreadElement(element)) return evaluate(project, element);
    const spread = evaluate(project, element.expression);
    return spread.kind === "array" ? spread.items : UNKNOWN;
  });
  return withinLimit({ kind: "array", items });
}

function evaluateObject(project: Project, node: ts.ObjectLiteralExpression): StaticValue {
  const properties = new Map<string, StaticValue>();
  let isOpen = false;
  for (const property of node.properties) {
    const spread = ts.isSpreadAssignment(property)
      ? evaluate(project, property.expression)
      : undefined;
    const key =
      property.name && ts.isComputedPropertyName(property.name)
        ? stringOf(evaluate(project, property.name.expression))
        : nameOf(property);
    if (
      spread ? !isAbsent(spread) && (spread.kind !== "object" || spread.isOpen) : key === undefined
    ) {
      // It may overwrite any property so far.
      properties.clear();
      isOpen = true;
    }
    if (spread?.kind === "object") for (const entry of spread.properties) properties.set(...entry);
    const value = valueOf(property);
    if (key !== undefined) properties.set(key, value ? evaluate(project, value) : UNKNOWN);
  }
  return withinLimit({ kind: "object", properties, isOpen });
}

function evaluateCall(project: Project, node: ts.CallExpression): StaticValue {
  const callee = unwrap(node.expression);
  const [first] = node.arguments;
  if (ts.isIdentifier(callee) && isLoader(node)) return loadedModule(project, node);
  if (ts.isPropertyAccessExpression(callee) && callee.getText() === "Object.freeze" && first) {
    return freeze(evaluate(project, first));
  }
  if (ts.isPropertyAccessExpression(callee)) {
    const owner = evaluate(project, callee.expression);
    if (owner.kind === "primitive" && typeof owner.value === "string") {
      const value = callStringMethod(owner.value, callee.name.text, node.arguments, (argument) =>
        evaluate(project, argument),
      );
      return value === undefined ? UNKNOWN : { ...owner, value };
    }
  }
  return assumed ? evaluateAssumedCall(project, node) : UNKNOWN;
}

function evaluateAssumedCall(project: Project, node: ts.CallExpression): StaticValue {
  const callee = evaluate(project, node.expression);
  const returned = callee.kind === "function" ? onlyReturned(callee.node) : undefined;
  if (callee.kind === "function" && returned && callsLeft-- > 0) {
    const values = bindArguments(project, callee.node, node.arguments);
    return evaluateAssuming(project, returned, { ...assumed, values });
  }
  // A setting that is read with a default, as in `config.get("prefix", "api")`.
  const [, fallback] = node.arguments;
  const isSetting = /get|env|conf/i.test(lastName(node.expression) ?? "");
  const value = assumed?.takesFallbacks && isSetting ? evaluate(project, fallback) : UNKNOWN;
  return stringOf(value) === undefined ? UNKNOWN : value;
}

function truthOf(value: StaticValue): boolean | undefined {
  if (isUnseen(value)) return undefined;
  return value.kind !== "primitive" || !!value.value;
}

function evaluateFallback(project: Project, node: ts.BinaryExpression): StaticValue {
  const left = evaluate(project, node.left);
  if (isUnseen(left)) return assumed?.takesFallbacks ? evaluate(project, node.right) : UNKNOWN;
  const isKept =
    node.operatorToken.kind === ts.SyntaxKind.BarBarToken ? truthOf(left) : !isAbsent(left);
  return isKept ? left : evaluate(project, node.right);
}

function evaluateOperator(project: Project, node: ts.BinaryExpression): StaticValue {
  const { kind } = node.operatorToken;
  if (kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken) {
    return assumed ? evaluateFallback(project, node) : UNKNOWN;
  }
  if (kind !== ts.SyntaxKind.PlusToken) return UNKNOWN;
  const parts = [evaluate(project, node.left), evaluate(project, node.right)];
  return parts.some((part) => stringOf(part) !== undefined) ? join(parts) : UNKNOWN;
}

function evaluateNode(project: Project, node: ts.Node): StaticValue {
  if (ts.isStringLiteralLike(node)) return { kind: "primitive", value: node.text };
  if (ts.isNumericLiteral(node)) return { kind: "primitive", value: Number(node.text) };
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) {
    return { kind: "primitive", value: node.kind === ts.SyntaxKind.TrueKeyword };
  }
  if (node.kind === ts.SyntaxKind.NullKeyword) return { kind: "primitive", value: null };
  if (ts.isIdentifier(node)) {
    return node.text === "undefined" ? ABSENT : valueFrom(project, originOf(project, node));
  }
  if (ts.isPropertyAccessExpression(node)) {
    return member(project, evaluate(project, node.expression), node.name.text);
  }
  if (ts.isQualifiedName(node)) {
    return member(project, evaluate(project, node.left), node.right.text);
  }
  if (ts.isElementAccessExpression(node)) {
    return member(
      project,
      evaluate(project, node.expression),
      stringOf(evaluate(project, node.argumentExpression)),
    );
  }
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span): StaticValue[] => [
      evaluate(project, span.expression),
      { kind: "primitive", value: span.literal.text },
    ]);
    return join([{ kind: "primitive", value: node.head.text }, ...spans]);
  }
  if (ts.isBinaryExpression(node)) return evaluateOperator(project, node);
  if (ts.isArrayLiteralExpression(node)) return evaluateArray(project, node);
  if (ts.isObjectLiteralExpression(node)) return evaluateObject(project, node);
  if (ts.isCallExpression(node)) return evaluateCall(project, node);
  if (ts.isAwaitExpression(node)) {
    const operand = unwrap(node.expression);
    return ts.isCallExpression(operand) && isLoader(operand)
      ? loadedModule(project, operand)
      : UNKNOWN;
  }
  if (ts.isConditionalExpression(node) && assumed) {
    const isTrue = truthOf(evaluate(project, node.condition));
    if (isTrue !== undefined) return evaluate(project, isTrue ? node.whenTrue : node.whenFalse);
  }
  if (ts.isClassExpression(node)) return { kind: "class", node };
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return { kind: "function", node };
  if (ts.isAsExpression(node) && ts.isConstTypeReference(node.type)) {
    return freeze(evaluate(project, node.expression));
  }
  if (
    ts.isPrefixUnaryExpression(node) &&
    node.operator === ts.SyntaxKind.MinusToken &&
    ts.isNumericLiteral(node.operand)
  ) {
    return { kind: "primitive", value: -Number(node.operand.text) };
  }
  const isWrapped = ts.isExpression(node) && unwrap(node) !== node;
  return isWrapped ? evaluate(project, (node as ts.ParenthesizedExpression).expression) : UNKNOWN;
}

/** What an expression is known to be. It reads syntax and names, never types, and runs no user code. */
export function evaluate(project: Project, node: ts.Node | undefined): StaticValue {
  if (!node) return ABSENT;
  if (depth >= MAX_DEPTH) return UNKNOWN;
  depth++;
  try {
    return evaluateNode(project, node);
  } finally {
    depth--;
  }
}

/** What a function gives, if all that it does is return one expression. */
export function evaluateReturned(
  project: Project,
  { body }: ts.FunctionLikeDeclaration,
): StaticValue {
  if (!body || !ts.isBlock(body)) return body ? evaluate(project, body) : UNKNOWN;
  const [only, ...others] = body.statements;
  return only && !others.length && ts.isReturnStatement(only)
    ? evaluate(project, only.expression)
    : UNKNOWN;
}

/** What an expression is under assumptions. This also follows choices and the user's own functions. */
export function evaluateAssuming(
  project: Project,
  node: ts.Node | undefined,
  { values, takesFallbacks = false }: Assumptions,
): StaticValue {
  const outer = assumed;
  if (!outer) callsLeft = MAX_CALLS;
  assumed = { values: new Map(values), takesFallbacks };
  try {
    return evaluate(project, node);
  } finally {
    assumed = outer;
  }
}

/** The values that a call gives a function's parameters, with `outer`, those around the call. */
export function bindArguments(
  project: Project,
  callee: ts.FunctionLikeDeclaration,
  given: readonly ts.Expression[],
  outer: Bindings | undefined = assumed?.values,
): Bindings {
  const around = [...(outer ?? [])].filter(([node]) => ts.isParameter(node));
  const values = new Map(around);
  const assumptions = { values, takesFallbacks: assumed?.takesFallbacks };
  const isKnown = !given.some(ts.isSpreadElement) && !changesParameters(callee);
  const items = given.map((argument) => evaluateAssuming(project, argument, assumptions));
  for (const [index, parameter] of parametersOf(callee).entries()) {
    const item = items[index] ?? ABSENT;
    const value: StaticValue = parameter.dotDotDotToken
      ? { kind: "array", items: items.slice(index) }
      : isAbsent(item)
        ? evaluateAssuming(project, parameter.initializer, assumptions)
        : item;
    values.set(parameter, isKnown ? value : UNKNOWN);
  }
  return values;
}
