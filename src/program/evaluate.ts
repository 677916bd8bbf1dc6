import ts from "typescript";
import { cached } from "../collections/cached.js";
import { changesParameters } from "../syntax/changes.js";
import {
  codeOf,
  hasFlag,
  isConst,
  lastName,
  nameOf,
  parametersOf,
  unwrap,
  valueOf,
} from "../syntax/nodes.js";
import { onlyReturned, returnsOf } from "../syntax/returns.js";
import { HOLE } from "../text/pieces.js";
import { isReached } from "./control-flow.js";
import { isLoader, loadedModule } from "./loaders.js";
import { type Origin, followSymbol, originOf } from "./origin.js";
import { type Project, remembered } from "./project.js";
import {
  ABSENT,
  type StaticValue,
  UNKNOWN,
  fieldOf,
  isAbsent,
  itemAt,
  stringOf,
} from "./static-value.js";
import { callStringMethod } from "./string-methods.js";
import { compare, isUnseen, primitive, truthOf, typeOf } from "./value-tests.js";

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
/** While one of several cases is read: how it decides each condition that the source leaves open. */
let choices: Map<string, boolean> | undefined;
const MAX_CASES = 8;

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
    const isHole = !!choices && !!assumed && isUnseen(part);
    if ((part.kind !== "primitive" && !isHole) || value.length > MAX_SIZE) return UNKNOWN;
    value += part.kind === "primitive" ? String(part.value) : HOLE;
    isMutable ||= part.kind === "primitive" && !!part.isMutable;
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

/** What `...rest` takes of an object. */
function restOf(whole: StaticValue, { parent }: ts.BindingElement): StaticValue {
  if (whole.kind !== "object" || !ts.isObjectBindingPattern(parent)) return UNKNOWN;
  const taken = parent.elements.map(({ name, propertyName = name, dotDotDotToken }) =>
    dotDotDotToken ? undefined : nameOf({ name: propertyName }),
  );
  return {
    ...whole,
    properties: new Map([...whole.properties].filter(([key]) => !taken.includes(key))),
  };
}

function destructuredValue(project: Project, node: ts.BindingElement): StaticValue {
  const { parent: owner } = node.parent;
  const whole = isConst(owner) ? initialValue(project, owner) : declaredValue(project, owner);
  if (node.dotDotDotToken) return assumed ? restOf(whole, node) : UNKNOWN;
  const value = ts.isObjectBindingPattern(node.parent)
    ? member(project, whole, nameOf({ name: node.propertyName ?? node.name }))
    : itemAt(assumed ? whole : UNKNOWN, node.parent.elements.indexOf(node));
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
    if (owner.kind === "array" && assumed) {
      return callArrayMethod(project, owner.items, callee.name.text, first);
    }
  }
  return assumed ? evaluateAssumedCall(project, node) : UNKNOWN;
}

/** What a function returns for these values of its parameters. */
function evaluateResult(
  project: Project,
  callee: ts.FunctionLikeDeclaration,
  values: Bindings,
): StaticValue {
  const assumptions = { ...assumed, values };
  for (const returned of callsLeft-- > 0 ? returnsOf(callee) : []) {
    const runs = isReached(returned, callee, (test) => decideAssuming(project, test, assumptions));
    if (runs !== false) return runs ? evaluateAssuming(project, returned, assumptions) : UNKNOWN;
  }
  return UNKNOWN;
}

/** The methods that people build paths from lists with. */
function callArrayMethod(
  project: Project,
  items: readonly StaticValue[],
  method: string,
  argument: ts.Expression | undefined,
): StaticValue {
  const given = evaluate(project, argument);
  if (method === "join") {
    const separator = isAbsent(given) ? primitive(",") : given;
    const texts = items.map((item) => (isAbsent(item) ? primitive("") : item));
    return join(texts.flatMap((item, index) => (index ? [separator, item] : [item])));
  }
  if (method === "flat") {
    return {
      kind: "array",
      items: items.flatMap((item) => (item.kind === "array" ? item.items : item)),
    };
  }
  if (method === "filter" && argument?.getText() === "Boolean") {
    return { kind: "array", items: items.filter((item) => truthOf(item) ?? true) };
  }
  if (method !== "map" || given.kind !== "function") return UNKNOWN;
  const results = items.map((item, index) =>
    evaluateResult(project, given.node, bindValues(project, given.node, [item, primitive(index)])),
  );
  return withinLimit({ kind: "array", items: results });
}

function evaluateAssumedCall(project: Project, node: ts.CallExpression): StaticValue {
  const callee = evaluate(project, node.expression);
  if (callee.kind === "function" && returnsOf(callee.node).length) {
    const values = bindArguments(project, callee.node, node.arguments);
    const result = evaluateResult(project, callee.node, values);
    if (result.kind !== "unknown" || onlyReturned(callee.node)) return result;
  }
  if (node.expression.getText() === "Array.isArray") {
    const value = evaluate(project, node.arguments[0]);
    return isUnseen(value) ? UNKNOWN : primitive(value.kind === "array");
  }
  // A setting that is read with a default, as in `config.get("prefix", "api")`.
  const [, fallback] = node.arguments;
  const isSetting = /get|env|conf/i.test(lastName(node.expression) ?? "");
  const value = assumed?.takesFallbacks && isSetting ? evaluate(project, fallback) : UNKNOWN;
  return stringOf(value) === undefined ? UNKNOWN : value;
}

/** A condition's truth. In one of several cases, what the source leaves open is that case's choice. */
function decide(project: Project, condition: ts.Expression): boolean | undefined {
  const node = unwrap(condition);
  if (isNegation(node)) {
    const truth = decide(project, node.operand);
    return truth === undefined ? undefined : !truth;
  }
  return truthOf(evaluate(project, node)) ?? choose(node);
}

function choose(condition: ts.Expression): boolean | undefined {
  if (!choices) return undefined;
  const key = codeOf(condition);
  if (!choices.has(key)) choices.set(key, true);
  return choices.get(key);
}

function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

function evaluateFallback(project: Project, node: ts.BinaryExpression): StaticValue {
  const left = evaluate(project, node.left);
  if (isUnseen(left)) {
    const isMissing = !!assumed?.takesFallbacks || choose(node.left) === false;
    return isMissing ? evaluate(project, node.right) : UNKNOWN;
  }
  const isKept =
    node.operatorToken.kind === ts.SyntaxKind.BarBarToken ? truthOf(left) : !isAbsent(left);
  return isKept ? left : evaluate(project, node.right);
}

function evaluateOperator(project: Project, node: ts.BinaryExpression): StaticValue {
  const { kind } = node.operatorToken;
  if (kind === ts.SyntaxKind.QuestionQuestionToken || kind === ts.SyntaxKind.BarBarToken) {
    return assumed ? evaluateFallback(project, node) : UNKNOWN;
  }
  if (kind !== ts.SyntaxKind.PlusToken && !assumed) return UNKNOWN;
  const left = evaluate(project, node.left);
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) {
    const isTrue = truthOf(left);
    return isTrue === undefined ? UNKNOWN : isTrue ? evaluate(project, node.right) : left;
  }
  const right = evaluate(project, node.right);
  if (kind !== ts.SyntaxKind.PlusToken) return primitive(compare(kind, left, right));
  const parts = [left, right];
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
  if (
    ts.isElementAccessExpression(node) &&
    ts.isNumericLiteral(node.argumentExpression) &&
    assumed
  ) {
    return itemAt(evaluate(project, node.expression), Number(node.argumentExpression.text));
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
    const isTrue = decide(project, node.condition);
    if (isTrue !== undefined) return evaluate(project, isTrue ? node.whenTrue : node.whenFalse);
  }
  if (isNegation(node) && assumed) return primitive(decide(project, node));
  if (ts.isTypeOfExpression(node) && assumed) {
    return primitive(typeOf(evaluate(project, node.expression)));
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

function assuming<Result>(
  { values, takesFallbacks = false }: Assumptions,
  read: () => Result,
): Result {
  const outer = assumed;
  if (!outer) callsLeft = MAX_CALLS;
  assumed = { values: new Map(values), takesFallbacks };
  try {
    return read();
  } finally {
    assumed = outer;
  }
}

/** What an expression is under assumptions. This also follows choices and the user's own functions. */
export function evaluateAssuming(
  project: Project,
  node: ts.Node | undefined,
  assumptions: Assumptions,
): StaticValue {
  return assuming(assumptions, () => evaluate(project, node));
}

export function decideAssuming(
  project: Project,
  condition: ts.Expression,
  assumptions: Assumptions,
): boolean | undefined {
  return assuming(assumptions, () => decide(project, condition));
}

/**
 * Runs `read` once for each way that open conditions can go, as in `isDev ? "" : "/api"`, or gives nothing
 * if there are many. A string that it evaluates under assumptions has `HOLE` for each part that is unknown.
 */
export function inEachCase<Result>(read: () => Result): Result[] {
  const outer = choices;
  const pending: [string, boolean][][] = [[]];
  const results: Result[] = [];
  try {
    for (const given of pending) {
      if (pending.length > MAX_CASES) return [];
      choices = new Map(given);
      results.push(read());
      const made = [...choices];
      for (const [index, [key]] of made.entries()) {
        if (index >= given.length) pending.push([...made.slice(0, index), [key, false]]);
      }
    }
    return results;
  } finally {
    choices = outer;
  }
}

function parametersIn(values: Bindings | undefined): Map<ts.Node, StaticValue> {
  return new Map([...(values ?? [])].filter(([node]) => ts.isParameter(node)));
}

/** `items` are absent where it is not known which parameter gets which. */
function bindValues(
  project: Project,
  callee: ts.FunctionLikeDeclaration,
  items: readonly StaticValue[] | undefined,
  outer: Bindings | undefined = assumed?.values,
): Bindings {
  const values = parametersIn(outer);
  const assumptions = { values, takesFallbacks: assumed?.takesFallbacks };
  const isKnown = !!items && !changesParameters(callee);
  for (const [index, parameter] of parametersOf(callee).entries()) {
    const item = items?.[index] ?? ABSENT;
    const value: StaticValue = parameter.dotDotDotToken
      ? { kind: "array", items: items?.slice(index) ?? [] }
      : isAbsent(item)
        ? evaluateAssuming(project, parameter.initializer, assumptions)
        : item;
    values.set(parameter, isKnown ? value : UNKNOWN);
  }
  return values;
}

/** The values that a call gives a function's parameters, with `outer`, those around the call. */
export function bindArguments(
  project: Project,
  callee: ts.FunctionLikeDeclaration,
  given: readonly ts.Expression[],
  outer: Bindings | undefined = assumed?.values,
): Bindings {
  const assumptions = { values: parametersIn(outer), takesFallbacks: assumed?.takesFallbacks };
  const items = given.some(ts.isSpreadElement)
    ? undefined
    : given.map((argument) => evaluateAssuming(project, argument, assumptions));
  return bindValues(project, callee, items, outer);
}
