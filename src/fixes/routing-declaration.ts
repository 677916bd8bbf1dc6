// Writes or completes a plain controller's `routing` field.
import ts from "typescript";
import type { PlainAction, PlainController } from "../catalog/plain/controllers.js";
import {
  literalOf,
  readRouting,
  routingField,
  routingProperty,
} from "../catalog/plain/read-routing.js";
import type { DeclaredController } from "../catalog/plain/routing-faults.js";
import { referToPackage } from "../edits/import-reference.js";
import { addProperties, insertMember } from "../edits/list-edits.js";
import { type Edit, type Reference, type Rewrite, replace } from "../edits/rewrite.js";
import { propertyAccess, propertyKey, stringLiteral, styleOf } from "../edits/style.js";
import { baseExpression, subclassesOf } from "../program/classes.js";
import { evaluate } from "../program/evaluate.js";
import { runtimeEntry } from "../program/origin.js";
import { hasFlag, nameOf, valueOf } from "../syntax/nodes.js";
import type { DeclarationChange } from "./change.js";

/** The `params` that keep an action in step with its source. Declared names that still fit stay. */
export function paramsText(
  { parameters, controller, declaredParams }: PlainAction,
  keepDeclared = true,
): string {
  const names = parameters.map(
    ({ node }, index) => (keepDeclared ? declaredParams?.[index] : undefined) ?? nameOf(node),
  );
  return `[${names.map((name) => (name === undefined ? "null" : stringLiteral(controller.node.getSourceFile(), name))).join(", ")}]`;
}

function routingType({ catalog, controller: { node } }: DeclaredController): Reference | undefined {
  const [callee] = catalog
    .appsOf("plain")
    .map(({ setup }) => evaluate(catalog.project, setup.node.expression));
  const file = node.getSourceFile();
  const isUsable =
    callee?.kind === "library" &&
    runtimeEntry(callee.module) &&
    ts.isClassDeclaration(node) &&
    node.name &&
    !node.typeParameters;
  return isUsable && ts.isExternalModule(file)
    ? referToPackage(catalog.project, file, callee.module, "Routing", true)
    : undefined;
}

/** A whole new field. Its type must extend that of a base's field, so it starts from that one. */
function newField(declared: DeclaredController): Rewrite | undefined {
  const { catalog, controller } = declared;
  const { node, chain } = controller;
  const file = node.getSourceFile();
  const { indent, semicolon } = styleOf(file);
  const base = chain.slice(1).find(routingField);
  const inherited = base && readRouting(catalog.project, base);
  const baseField = base && routingField(base);
  // A concrete base may get its field in the same run, and this one would then lack `override`.
  const mayOverrideLater =
    !base &&
    catalog.project.options.noImplicitOverride &&
    chain.slice(1).some((owner) => !hasFlag(owner, ts.ModifierFlags.Abstract));
  if (mayOverrideLater || (baseField && !ts.isPropertyDeclaration(baseField))) return undefined;

  const from = `${baseExpression(node)?.getText() ?? ""}.routing`;
  const baseActions = typeof inherited === "object" ? inherited.actions : undefined;
  const entries = controller.actions.flatMap((action) => {
    const isInBase = Object.hasOwn(baseActions ?? {}, action.method);
    if (action.declaredParams ?? (!action.parameters.length && !isInBase)) return [];
    const spread =
      isInBase && !baseField?.type
        ? `...${from}.actions${propertyAccess(file, action.method)}, `
        : "";
    return `${propertyKey(file, action.method)}: { ${spread}params: ${paramsText(action)} },`;
  });
  const actions = [...(baseActions ? [`...${from}.actions,`] : []), ...entries];
  const properties = [
    ...(base ? [`...${from},`] : []),
    `name: ${stringLiteral(file, controller.name)},`,
    ...(entries.length ? ["actions: {", ...actions.map((line) => indent + line), "},"] : []),
  ];

  const type = routingType(declared);
  const lines = [
    `static ${base ? "override " : ""}routing = {`,
    ...properties.map((line) => indent + line),
    `}${type ? ` satisfies ${type.text}<${controller.className}>` : ""}${semicolon}`,
  ];
  return { node, edits: [insertMember(node, lines)], references: type && [type] };
}

function completeField(
  controller: PlainController,
  actions: readonly PlainAction[],
  needsName: boolean,
): Edit[] | undefined {
  const { node } = controller;
  const file = node.getSourceFile();
  const root = literalOf(routingField(node));
  const table = routingProperty(node, "actions");
  const tableLiteral = literalOf(table);
  const hasSpread = (literal: ts.ObjectLiteralExpression | undefined): boolean =>
    !!literal?.properties.some(ts.isSpreadAssignment);
  if (!root || (actions.length && (table ? !tableLiteral : hasSpread(root)))) return undefined;

  const edits: Edit[] = [];
  const entries: string[] = [];
  for (const action of actions) {
    const entry = routingProperty(node, "actions", action.method);
    const literal = literalOf(entry);
    const params = valueOf(routingProperty(node, "actions", action.method, "params") ?? node);
    // A new entry would replace one that a spread brings.
    if (
      entry ? !literal : hasSpread(tableLiteral) && (action.path ?? action.name !== action.method)
    ) {
      return undefined;
    }
    if (params) edits.push(replace(params, paramsText(action)));
    else if (literal) edits.push(addProperties(literal, [`params: ${paramsText(action)}`]));
    else entries.push(`${propertyKey(file, action.method)}: { params: ${paramsText(action)} }`);
  }

  if (tableLiteral && entries.length) edits.push(addProperties(tableLiteral, entries));
  const added = [
    ...(needsName ? [`name: ${stringLiteral(file, controller.name)}`] : []),
    ...(!table && entries.length ? [`actions: { ${entries.join(", ")} }`] : []),
  ];
  return added.length ? [...edits, addProperties(root, added)] : edits;
}

/** Declares the names of `actions`, and the controller's if `needsName`, as they are read today. */
export function declareNames(
  declared: DeclaredController,
  actions: readonly PlainAction[],
  needsName: boolean,
): DeclarationChange | string {
  const { catalog, controller } = declared;
  const { node } = controller;
  // A subclass's field that does not start from this one would stop extending it.
  const wouldClash = subclassesOf(catalog.project, node).some(
    (subclass) => routingField(subclass)?.getText().includes(".routing") === false,
  );
  if (wouldClash) return "a subclass's routing does not start from this one";
  if (!controller.name || controller.className === "default") return "the class has no name";
  const isNew = !routingField(node);
  const edits = isNew ? undefined : completeField(controller, actions, needsName);
  const rewrite = isNew ? newField(declared) : edits && { node, edits };
  return rewrite
    ? { kind: "declaration", rewrite, catalog, actions: isNew ? controller.actions : actions }
    : "the routing here or in a base is not a plain literal";
}
