import ts from "typescript";
import {
  type DeclaredHelper,
  type OptionFault,
  optionFaults,
} from "../src/catalog/nest/helper/option-faults.js";
import {
  type DeclaredController,
  type RoutingFault,
  routingFaults,
} from "../src/catalog/plain/routing-faults.js";
import { renameKey } from "../src/edits/rename.js";
import { replace } from "../src/edits/rewrite.js";
import { type Remedy, gate } from "../src/fixes/gate.js";
import { declareNames, paramsText } from "../src/fixes/routing-declaration.js";
import { createRule } from "../src/lint/create-rule.js";
import type { Problem } from "../src/lint/report.js";
import { DECLARATIONS } from "../src/lint/routing-subject.js";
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
    'The name "{{key}}" cannot be read safely from "{{action}}": {{reason}}. Declare it in routing.{{withheld}}',
  undeclaredParams:
    'A build may change the parameter names of "{{action}}". Declare them in routing.{{withheld}}',
  undeclaredName:
    'A build may change the name of "{{controller}}". Declare it in routing.{{withheld}}',
  wrongOption: "The app's bootstrap calls for {{option}}: {{wanted}}.{{withheld}}",
  strayOption: "The app's bootstrap calls for no {{option}}.{{withheld}}",
  useBootstrap: "Take the options from the bootstrap.",
  declare: "Declare the names.",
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
  remedy: Remedy | undefined,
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
    return {
      node: value ?? node,
      messageId,
      data,
      remedy,
      suggestion: { messageId: "declare", rewrite: remedy?.rewrite },
    };
  }
  const rewrite =
    messageId === "staleParams" && value ? { node, edits: [replace(value, params)] } : undefined;
  return { node: value ?? node, messageId, data, suggestion: { messageId: "useParams", rewrite } };
}

function describeOption({
  node,
  option,
  wanted,
  rewrite,
  doubt,
}: OptionFault): Problem<keyof typeof messages> {
  return {
    node,
    messageId: wanted ? "wrongOption" : "strayOption",
    data: { option, wanted: wanted ?? "" },
    remedy: gate(
      rewrite ? { kind: "correction", rewrite, doubt } : "the options are not a plain literal here",
    ),
    suggestion: { messageId: "useBootstrap", rewrite },
  };
}

export default createRule<
  DeclaredController | DeclaredHelper,
  keyof typeof messages,
  [{ requireNames: boolean }]
>({
  meta: {
    type: "problem",
    docs: { description: "Keep `routing` fields and a Nest helper's options in step with the app" },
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
  subject: DECLARATIONS,
  judge(declared, [{ requireNames }]) {
    if ("setup" in declared) return optionFaults(declared).map(describeOption);

    const faults = routingFaults(declared, requireNames);
    const undeclared = faults.filter(isSettledByDeclaring);
    const actions = undeclared.flatMap((fault) => ("action" in fault ? fault.action : []));
    const remedy = undeclared.length
      ? gate(declareNames(declared, actions, actions.length < undeclared.length))
      : undefined;
    return faults.map((fault) => describe(declared, fault, remedy));
  },
});
