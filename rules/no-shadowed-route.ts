import type { Action } from "../src/catalog/model.js";
import { createRule } from "../src/lint/create-rule.js";
import { SHADOWED_ROUTES, type ShadowedRoute } from "../src/lint/shadowed-routes.js";

const messages = {
  duplicate:
    '"{{action}}" is never reached: "{{rival}}" already serves {{route}}. Remove one, or give it another route.',
  declaredLater:
    '"{{action}}" is never reached: {{route}} goes to "{{rival}}" at {{rivalRoute}}. Declare "{{method}}" before it.',
  inherited:
    'The inherited "{{action}}" is never reached: {{route}} goes to "{{rival}}" at {{rivalRoute}}. Declare "{{method}}" again before it.',
  registeredLater:
    '"{{action}}" is never reached: {{route}} goes to "{{rival}}" at {{rivalRoute}}. List "{{controller}}", or import its module, before that controller.',
};

/** How many bases away from its controller's class an action is declared. */
function depthOf({ controller, node }: Action): number {
  return controller.chain.findIndex((owner) => owner === node.parent);
}

export default createRule<ShadowedRoute, keyof typeof messages>({
  meta: {
    type: "problem",
    docs: { description: "Disallow a route that an earlier one always takes" },
    schema: [],
    messages,
  },
  subject: SHADOWED_ROUTES,
  judge({ route, rival, isDuplicate }) {
    const { action } = route;
    const { controller } = action;
    const isSibling = rival.action.controller === controller;
    const isFromBase = isSibling && depthOf(action) > depthOf(rival.action);
    // A subclass may well replace a base's action under another name.
    if (isDuplicate && isFromBase) return [];

    const byOrder = isSibling ? "declaredLater" : "registeredLater";
    const declared = [action, rival.action].find(({ node }) => node.parent === controller.node);
    return [
      {
        node: declared?.node.name ?? controller.node.name ?? controller.node,
        messageId: isDuplicate ? "duplicate" : isFromBase ? "inherited" : byOrder,
        data: {
          action: action.label,
          method: action.method,
          controller: controller.className,
          route: `${route.verb} "${route.path}"`,
          rival: rival.action.label,
          rivalRoute: `"${rival.path}"`,
        },
      },
    ];
  },
});
