// The ESLint language of views. Rules get their links from the text, so its tree is one node.
import { createRequire } from "node:module";
import type * as kit from "@eslint/plugin-kit";
import type { ESLint } from "eslint";
import type { Range } from "../calls/template-call.js";
import { type Location, locatorOf } from "../views/lines.js";
import { viewOf } from "../views/view.js";

const require = createRequire(import.meta.url);

interface Node {
  readonly type: "View" | "Comment";
  readonly range: Range;
  readonly loc: Location;
}

interface File {
  readonly path: string;
  readonly body: string | Uint8Array;
}

interface Problem {
  readonly ruleId: null;
  readonly message: string;
  readonly loc: Location;
}

type Language = NonNullable<ESLint.Plugin["languages"]>[string];
type Steps = ReturnType<ReturnType<Language["createSourceCode"]>["traverse"]>;

const DIRECTIVE = /^eslint(?:-(disable|enable|disable-line|disable-next-line))?$/;

/** What rules for JavaScript and TypeScript ask of a source code first. */
const FOR_CODE = [
  "parserServices",
  "scopeManager",
  "getScope",
  "getAllComments",
  "getFirstToken",
  "getLastToken",
  "getTokens",
  "tokensAndComments",
];

const NOT_FOR_VIEWS = `This rule is for JavaScript or TypeScript, and your ESLint config also turns it on for views.
Give the config that sets it a "files" list, such as:
  { files: ["**/*.ts"], extends: [tseslint.configs.recommendedTypeChecked] }
A config without one applies to every file that ESLint reads, and configs.views adds views to those.`;

let parser: kit.ConfigCommentParser | undefined;

function commentParser(): kit.ConfigCommentParser {
  parser ??= new (require("@eslint/plugin-kit") as typeof kit).ConfigCommentParser();
  return parser;
}

export class ViewSourceCode {
  readonly #directives: readonly {
    node: Node;
    kind: string | undefined;
    value: string;
    justification: string;
  }[];

  constructor(
    file: string,
    readonly text: string,
    readonly ast: Node,
    locate: (range: Range) => Location,
  ) {
    const comments = text.includes("eslint") ? viewOf(file, text).comments : [];
    this.#directives = comments.flatMap(({ range, text: comment }) => {
      const directive = commentParser().parseDirective(comment);
      const match = DIRECTIVE.exec(directive?.label ?? "");
      if (!directive || !match) return [];
      const node = { type: "Comment", range, loc: locate(range) } as const;
      return {
        node,
        kind: match[1],
        value: directive.value,
        justification: directive.justification,
      };
    });
  }

  get lines(): string[] {
    return this.text.split(/\r\n?|\n/);
  }

  getText(node?: Node): string {
    return node ? this.text.slice(...node.range) : this.text;
  }

  getLoc({ loc }: Node): Location {
    return loc;
  }

  getRange({ range }: Node): [number, number] {
    return [...range];
  }

  traverse(): Steps {
    const { ast } = this;
    return ([1, 2] as const).map((phase) => ({
      type: "visit",
      kind: 1,
      target: ast,
      phase,
      args: [ast, null],
    }));
  }

  getInlineConfigNodes(): Node[] {
    return this.#directives.map(({ node }) => node);
  }

  getDisableDirectives(): { directives: unknown[]; problems: Problem[] } {
    const directives = this.#directives.flatMap(({ kind, ...rest }) =>
      kind ? { type: kind, ...rest } : [],
    );
    return { directives, problems: [] };
  }

  applyInlineConfig(): { configs: unknown[]; problems: Problem[] } {
    const configs: unknown[] = [];
    const problems: Problem[] = [];
    for (const { kind, value, node } of this.#directives) {
      const result = kind ? undefined : commentParser().parseJSONLikeConfig(value);
      if (result?.ok) configs.push({ config: { rules: result.config }, loc: node.loc });
      else if (result) {
        problems.push({ ruleId: null, message: result.error.message, loc: node.loc });
      }
    }
    return { configs, problems };
  }
}

// Such a rule would crash on a view with an error that does not name the cause.
for (const name of FOR_CODE) {
  Object.defineProperty(ViewSourceCode.prototype, name, {
    get() {
      throw new Error(NOT_FOR_VIEWS);
    },
  });
}

function textOf({ body }: File): string {
  return typeof body === "string" ? body : new TextDecoder().decode(body);
}

const language = {
  fileType: "text",
  lineStart: 1,
  columnStart: 0,
  nodeTypeKey: "type",
  visitorKeys: { View: [] },
  validateLanguageOptions(): void {
    // It has none. Those of a config without `files`, which are meant for code, reach it too.
  },
  parse(file: File): { ok: true; ast: Node } {
    const text = textOf(file);
    const range = [0, text.length] as const;
    return { ok: true, ast: { type: "View", range, loc: locatorOf(text)(range) } };
  },
  createSourceCode(file: File, { ast }: { ast: Node }): ViewSourceCode {
    const text = textOf(file);
    return new ViewSourceCode(file.path, text, ast, locatorOf(text));
  },
};

/** The plugin's `languages`. */
export const languages: Record<"view", Language> = { view: language as Language };
