import { showPieces } from "../src/links/path-text.js";
import { createRule } from "../src/lint/create-rule.js";
import { rewriteHardcodedUrl } from "../src/fixes/hardcoded-url.js";
import { PATHS } from "../src/lint/inspect.js";
import { hardcodedMatch } from "../src/links/hardcoded.js";
import type { ResolvedPath } from "../src/links/path.js";

const messages = {
  hardcoded:
    '"{{path}}" is a hard-coded URL of "{{action}}". Build it with url.action, so that it follows the route.',
  useHelper: "Build it with url.action.",
  addHelper: "Add the helper, and build it with url.action.",
  addHelperAndModule:
    "Inject UrlHelper, and build it with url.action. The app must import UrlModule.forRoot().",
};

export default createRule<ResolvedPath, keyof typeof messages, [{ autoInject: boolean }]>({
  meta: {
    type: "suggestion",
    docs: { description: "Disallow hard-coded paths that an action serves" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          autoInject: {
            type: "boolean",
            description: "Let `--fix` inject or import the helper where none is in reach.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ autoInject: false }],
    messages,
  },
  subject: PATHS,
  judge(path, [{ autoInject }]) {
    const match = hardcodedMatch(path);
    if (!match) return [];

    const rewrite = rewriteHardcodedUrl(path, match);
    const isFix = rewrite?.isCertain && !rewrite.needsModule && (autoInject || !rewrite.addsHelper);
    const advice = rewrite?.addsHelper ? "addHelper" : "useHelper";
    return [
      {
        node: path.node,
        messageId: "hardcoded",
        data: { path: showPieces(path.path), action: match.route.action.label },
        fix: isFix ? rewrite : undefined,
        suggestion: { messageId: rewrite?.needsModule ? "addHelperAndModule" : advice, rewrite },
      },
    ];
  },
});
