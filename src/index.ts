import type { Rule } from "eslint";
import manifest from "../package.json" with { type: "json" };
import controllerSuffix from "../rules/controller-suffix.js";
import noDeadRequest from "../rules/no-dead-request.js";
import noDeadUrl from "../rules/no-dead-url.js";
import noHardcodedUrl from "../rules/no-hardcoded-url.js";
import noShadowedRoute from "../rules/no-shadowed-route.js";
import noStringAction from "../rules/no-string-action.js";
import noUnknownAction from "../rules/no-unknown-action.js";
import validRouteValues from "../rules/valid-route-values.js";
import validRouting from "../rules/valid-routing.js";
import { type Configs, createConfigs } from "./lint/configs.js";
import { withDocsUrl } from "./lint/rule-meta.js";
import { languages } from "./lint/view-language.js";

type RuleName =
  | "controller-suffix"
  | "no-dead-request"
  | "no-dead-url"
  | "no-hardcoded-url"
  | "no-shadowed-route"
  | "no-string-action"
  | "no-unknown-action"
  | "valid-route-values"
  | "valid-routing";

interface Plugin {
  readonly meta: { readonly name: string; readonly version: string; readonly namespace: string };
  readonly rules: Record<RuleName, Rule.RuleModule>;
  readonly languages: typeof languages;
  readonly configs: Configs;
}

const rules: Record<RuleName, unknown> = {
  "controller-suffix": controllerSuffix,
  "no-dead-request": noDeadRequest,
  "no-dead-url": noDeadUrl,
  "no-hardcoded-url": noHardcodedUrl,
  "no-shadowed-route": noShadowedRoute,
  "no-string-action": noStringAction,
  "no-unknown-action": noUnknownAction,
  "valid-route-values": validRouteValues,
  "valid-routing": validRouting,
};

// typescript-eslint's rule type differs from ESLint's own, which `defineConfig` asks for.
const base = {
  meta: { name: manifest.name, version: manifest.version, namespace: "safe-url" },
  languages,
  rules: Object.fromEntries(
    Object.entries(rules).map(([name, rule]) => [name, withDocsUrl(name, rule as Rule.RuleModule)]),
  ) as Plugin["rules"],
};
const plugin: Plugin = Object.assign(base, { configs: createConfigs(base) });

export default plugin;
