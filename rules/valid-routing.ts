import ts from "typescript";
import { createRule } from "../src/lint/create-rule.js";
import { renameKey } from "../src/edits/rename.js";
import { type Rewrite, replace } from "../src/edits/rewrite.js";
import { declareNames, paramsText } from "../src/fixes/routing-declaration.js";
import { CONTROLLERS } from "../src/lint/inspect.js";
import type { Problem } from "../src/lint/report.js";
import {
  type DeclaredController,
  type RoutingFault,
  routingFaults,
} from "../src/catalog/plain/routing-faults.js";
import { didYouMean } from "../src/runtime/nearest.js";

const messages = {
  unknownOption: '"{{key}}" is no routing option.{{hint}}',
  staleAction: '"{{controller}}" has no method "{{key}}".{{hint}}',
  notAction: '"{{controller}}.{{key}}" is not an action: {{reason}}. Remove its entry.',
  staleParams: 'The declared params do not match those of "{{action}}", which are {{params}}.',
  stalePath: '"{{action}}" has no parameter "{{key}}" for its path.{{hint}}',
  invalidPath: 'The path of "{{action}}" is not a valid Express 5 route. {{reason}}',
  duplicateName: '"{{action}}" has the same name as "{{other}}". Give each its own.',
  unsafeName:
    'The name "{{key}}" cannot be read safely from "{{action}}": {{reason}}. Declare it in routing.',
  undeclaredParams:
    'A build may change the parameter names of "{{action}}". Declare them in routing.',
  undeclaredName: 'A build may change the name of "{{controller}}". Declare it in routing.',
  useGuess: 'Use "{{guess}}".',
  useParams: "Declare {{params}}. This changes the keys in its URLs.",
};

/** Whether writing down today's names settles a fault, and so changes no URL. */
function isSettledByDeclaring(fault: RoutingFault): boolean {
  return fault.kind === "staleParams"
    ? fault.isSafe
    : ["unsafeName", "undeclaredParams", "undeclaredName"].includes(fault.kind);
}

function describe(
  { controller }: DeclaredController,
  fault: RoutingFault,
  declaration: Rewrite | undefined,
): Problem<keyof typeof messages> {
  const { node, kind: messageId } = fault;
  const {
    key = "",
    reason = "",
    guess,
  }: { key?: string; reason?: string; guess?: string | undefined } = "key" in fault ||
  "reason" in fault
    ? fault
    : {};
  const params = "action" in fault ? paramsText(fault.action, false) : "";
  const action = "action" in fault ? fault.action.label : "";
  const data = {
    controller: controller.className,
    action,
    key,
    reason,
    params,
    guess: guess ?? "",
    hint: didYouMean(guess),
    other: "other" in fault ? fault.other.label : "",
  };

  const value = ts.isPropertyAssignment(node) ? node.initializer : undefined;
  if (messageId === "unknownOption" || messageId === "staleAction" || messageId === "notAction") {
    return {
      node: ts.getNameOfDeclaration(node as ts.Declaration) ?? node,
      messageId,
      data,
      suggestion: { messageId: "useGuess", rewrite: guess ? renameKey(node, guess) : undefined },
    };
  }
  if (isSettledByDeclaring(fault)) {
    return { node: value ?? node, messageId, data, fix: declaration };
  }
  const rewrite =
    messageId === "staleParams" && value ? { node, edits: [replace(value, params)] } : undefined;
  return { node: value ?? node, messageId, data, suggestion: { messageId: "useParams", rewrite } };
}

export default createRule<DeclaredController, keyof typeof messages, [{ requireNames: boolean }]>({
  meta: {
    type: "problem",
    docs: { description: "Keep a plain controller's `routing` field in step with its class" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          requireNames: {
            type: "boolean",
            description: "Report every controller and parameter name that is not declared.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ requireNames: false }],
    messages,
  },
  subject: CONTROLLERS,
  judge(declared, [{ requireNames }]) {
    const faults = routingFaults(declared, requireNames);
    const undeclared = faults.filter(isSettledByDeclaring);
    const actions = undeclared.flatMap((fault) => ("action" in fault ? fault.action : []));
    const declaration = undeclared.length
      ? declareNames(declared, actions, actions.length < undeclared.length)
      : undefined;
    return faults.map((fault) => describe(declared, fault, declaration));
  },
});
