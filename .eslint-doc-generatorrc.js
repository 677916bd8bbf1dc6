import { format, resolveConfig } from "prettier";

/** @type {import("eslint-doc-generator").GenerateOptions} */
export default {
  configEmoji: [
    ["strict", "🔒"],
    ["views", "📄"],
    ["requests", "📡"],
  ],
  ignoreConfig: ["legacy-recommended", "views-rules"],
  ruleDocTitleFormat: "name",
  ruleListColumns: ["name", "description", "fixable", "hasSuggestions"],
  postprocess: async (content, path) =>
    format(content, { ...(await resolveConfig(path)), parser: "markdown" }),
};
