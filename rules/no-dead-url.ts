import { nearestPathEdit } from "../src/fixes/nearest-path.js";
import { deathOf } from "../src/links/dead.js";
import type { ResolvedPath } from "../src/links/path.js";
import { createRule } from "../src/lint/create-rule.js";
import { DEAD_VIEW_LINKS } from "../src/lint/inspect-view.js";
import { type UnreadableItem, linksAnd } from "../src/lint/links.js";
import { describeDeath } from "../src/verdict/description.js";
import type { DeadLink } from "../src/views/dead-links.js";

const UNRENDERED = " No action renders this view.";
const KEEPS_VERB =
  " This redirect keeps the verb of its request. Send it with status 303 to make it a GET.";

const messages = {
  unknownPath: 'No action of "{{owner}}" serves "{{path}}".{{hint}}',
  leftBehind: 'No route serves "{{path}}", which seems to lack its controller\'s prefix.{{hint}}',
  viewName: '"{{path}}" is the name of a view, and no route serves it.{{hint}}',
  unfilled: '"{{path}}" is sent with "{{parameter}}" unfilled. Put a value in its place.',
  missingSlash:
    '"{{path}}" has no leading slash, so it is resolved against the current URL.{{hint}}',
  wrongVerb: 'No route serves "{{path}}" for {{verb}}.{{hint}}',
  taken:
    '"{{path}}" is taken by {{taker}}, which comes before "{{route}}". Declare that route first.',
  unfitValue: '"{{path}}" leads to {{taker}}, whose "{{parameter}}" cannot be "{{value}}".{{hint}}',
  misspelt:
    '"{{path}}" leads to {{taker}}, which takes "{{value}}" for its "{{parameter}}".{{hint}}',
  missingFile:
    '"{{path}}" is no file in the static folder "{{folder}}", and no route serves it.{{hint}}',
  unserved:
    'No route serves "{{path}}".{{hint}} If something else serves it, add it to settings["safe-url"].allowedPaths.',
  unreadable: "Cannot read {{what}}, so dead links there go unreported.{{advice}}",
  useRoute: 'Use "{{route}}".',
};

export default createRule<
  ResolvedPath | UnreadableItem,
  keyof typeof messages,
  [{ reportUnserved?: boolean; reportUnreadable?: boolean }],
  DeadLink
>({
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
          reportUnreadable: {
            type: "boolean",
            description:
              "Report each thing that keeps routes from being read, where it is written.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ reportUnserved: false, reportUnreadable: false }],
    messages,
  },
  subject: ([{ reportUnreadable }]) => linksAnd(reportUnreadable),
  judge(path, [{ reportUnserved = false }]) {
    if ("what" in path) {
      const { node, what, setting } = path;
      const advice = setting ? ` Supply it in settings["safe-url"].${setting}.` : "";
      return [{ node, messageId: "unreadable", data: { what, advice } }];
    }

    const death = deathOf(path, reportUnserved);
    if (!death) return [];

    const edit = nearestPathEdit(path, death);
    const data = describeDeath(death);
    const note =
      death.kind === "wrongVerb" && path.matches[0]?.route.verb === "GET" ? KEEPS_VERB : "";
    return [
      {
        node: path.node,
        range: path.inText,
        messageId: death.kind,
        data: { ...data, hint: data.hint + note },
        suggestion: { messageId: "useRoute", rewrite: edit && { node: path.node, edits: [edit] } },
      },
    ];
  },
  views: {
    subject: DEAD_VIEW_LINKS,
    judge({ range, death, isUnrendered, fix }) {
      const data = describeDeath(death);
      const note = isUnrendered ? UNRENDERED : "";
      return [
        {
          range,
          messageId: death.kind,
          data: { ...data, hint: data.hint + note },
          suggestion: fix && { messageId: "useRoute", fix },
        },
      ];
    },
  },
});
