import { showPieces } from "../src/links/path-text.js";
import { createRule } from "../src/lint/create-rule.js";
import { nearestPathEdit } from "../src/fixes/nearest-path.js";
import { PATHS } from "../src/lint/inspect.js";
import { deathOf } from "../src/links/dead.js";
import type { ResolvedPath } from "../src/links/path.js";

const messages = {
  unknownPath: 'No action of "{{owner}}" serves "{{path}}".{{hint}}',
  leftBehind: 'No route serves "{{path}}", which seems to lack its controller\'s prefix.{{hint}}',
  viewName: '"{{path}}" is the name of a view, and no route serves it.{{hint}}',
  unfilled: '"{{path}}" is sent with "{{parameter}}" unfilled. Put a value in its place.',
  missingSlash:
    '"{{path}}" has no leading slash, so it is resolved against the current URL.{{hint}}',
  wrongVerb: 'No route serves "{{path}}" for GET, which a redirect leads to.{{hint}}',
  unserved:
    'No route serves "{{path}}".{{hint}} If something else does, add it to settings["safe-url"].allowedPaths.',
  useRoute: 'Use "{{route}}".',
};

export default createRule<ResolvedPath, keyof typeof messages, [{ reportUnserved: boolean }]>({
  meta: {
    type: "problem",
    docs: { description: "Disallow hard-coded paths that no action serves" },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          reportUnserved: {
            type: "boolean",
            description:
              "Report every root-relative redirect that no route serves, without further evidence.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ reportUnserved: false }],
    messages,
  },
  subject: PATHS,
  judge(path, [{ reportUnserved }]) {
    const death = deathOf(path, reportUnserved);
    if (!death) return [];

    const { kind, route } = death;
    const verb = route && route.verb !== "ALL" && route.verb !== "GET" ? `${route.verb} ` : "";
    const edit =
      route && kind !== "unfilled" && kind !== "wrongVerb"
        ? nearestPathEdit(path, route)
        : undefined;
    return [
      {
        node: path.node,
        messageId: kind,
        data: {
          path: showPieces(path.path),
          owner: "owner" in death ? death.owner : "",
          parameter: "parameter" in death ? death.parameter : "",
          route: route?.path ?? "",
          hint: route
            ? ` The nearest route is ${verb}"${route.path}" (${route.action.label}).`
            : "",
        },
        suggestion: { messageId: "useRoute", rewrite: edit && { node: path.node, edits: [edit] } },
      },
    ];
  },
});
