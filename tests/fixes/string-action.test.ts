import { BLOG, MANY, URL_IMPORT } from "./blog.js";
import { type FixCase, describeFixes } from "./site.js";

/** A module that builds one URL, after `setup`. */
function link(call: string, has: string, setup = ""): FixCase {
  return {
    code: `${URL_IMPORT}${setup}\nexport default async () => {\n  await Promise.resolve();\n  return ${call};\n};\n`,
    has: [has],
  };
}

const SHOW = 'url.action("show", "Blog", { id: 1 })';
const CALL = "url.action(BlogController, (c) => c.show(1))";

describeFixes("the call form", BLOG, {
  plain: link(
    'url.action("Show", "Blog", { id: 1, tab: "a b" })',
    'url.action(BlogController, (c) => c.show(1, "a b"))',
  ),
  reordered: link(
    'url.action("show", "Blog", { tab, id })',
    "c.show(id, tab)",
    'const id = 1, tab = "a";',
  ),
  gap: link('url.action("index", "Blog", { tag: "a" })', 'c.index(undefined, "a")'),
  skipped: link('url.action("edit", "Blog", { id: 1 })', "(c, _) => c.edit(_, 1)"),
  object: link('url.action("search", "Blog", { max: 2, min: 1 })', "c.search({ max: 2, min: 1 })"),
  arrayAndDate: link(
    'url.action("tagged", "Blog", { tags: ["a", "b"], since: new Date(0) })',
    'c.tagged(["a", "b"], new Date(0))',
  ),
  options: link(
    'url.redirect("show", "Blog", { id: 1 }, { status: 301 })',
    "(c) => c.show(1), { status: 301 })",
  ),
  anchor: link(
    'url.link("index", "Blog", undefined, { text: "a" })',
    '(c) => c.index(), { text: "a" })',
  ),
  renamed: link('url.action("basket", "Store")', "url.action(ShopController, (c) => c.cart())"),
  oddName: link('url.action("odd name", "Blog")', 'c["odd name"]()'),
  nested: link(`url.action("index", "Blog", { tag: ${SHOW} })`, `ctrl.index(undefined, ${CALL})`),
  constNarrowing: link(
    'id ? url.action("show", "Blog", { id }) : ""',
    "c.show(id)",
    "const id = [1].at(0);",
  ),
  elements: link(
    'url.action("show", "Blog", { id: pair[0], tab: tabs.main })',
    "c.show(pair[0], tabs.main)",
    'const pair: [number, string] = [1, ""];\nconst tabs: Record<string, string> = { main: "a" };',
  ),
  suffix: {
    ...link('url.action("show", "BlogController", { id: 1 })', CALL),
    intended: "/blog/show/1",
  },
  keyCase: { ...link('url.action("show", "Blog", { ID: 1 })', CALL), intended: "/blog/show/1" },
});

const NAMED = "url.action(BlogController, (c) => c.show, ";
const COUNTER = "let count = 0;\nconst next = () => ++count;";

describeFixes("the form with named values", BLOG, {
  awaited: link(
    'url.action("show", "Blog", { id: await Promise.resolve(1) })',
    `${NAMED}{ id: await Promise.resolve(1) })`,
  ),
  yielded: {
    code: `${URL_IMPORT}function* steps(): Generator<string, string, number> {\n  return url.action("show", "Blog", { id: yield "" });\n}\nexport default () => {\n  const run = steps();\n  run.next();\n  return run.next(7).value;\n};`,
    has: [`${NAMED}{ id: yield "" })`],
  },
  narrowedProperty: link(
    'user.id ? url.action("show", "Blog", { id: user.id }) : ""',
    NAMED,
    "const user: { id?: number } = { id: 1 };",
  ),
  narrowedVariable: link(
    'id ? url.action("show", "Blog", { id }) : reset()',
    NAMED,
    "let id = [1].at(0);\nconst reset = () => (id = undefined);",
  ),
  narrowedParameter: link(
    "go(1)",
    NAMED,
    'function go(id?: number) {\n  id ??= 2;\n  const link = url.action("show", "Blog", { id });\n  id = undefined;\n  return [link, id];\n}',
  ),
  effects: link('url.action("show", "Blog", { tab: String(next()), id: next() })', NAMED, COUNTER),
  effectsInOptions: link(
    'url.action("show", "Blog", { id: next() }, { query: { n: next() } })',
    NAMED,
    COUNTER,
  ),
  spread: link(
    'url.action("show", "Blog", { ...values, tab: "a" })',
    `${NAMED}{ ...values, tab: "a" })`,
    "const values = { id: 1 };",
  ),
  variable: link(
    'url.action("show", "Blog", values)',
    `${NAMED}values)`,
    "const values = { id: 1 };",
  ),
  comments: link(
    'url.action("show" /* a */, "Blog", { /* b */ id: 1 })',
    "(BlogController /* a */, (c) => c.show, { /* b */ id: 1 })",
  ),
  wrongType: link('url.action("show", "Blog", { id: "1" })', `${NAMED}{ id: "1" })`),
  anyValue: link('url.action("show", "Blog", { id: JSON.parse("1") })', NAMED),
  classDto: link('url.action("filter", "Blog", { min: 1 })', "(c) => c.filter, { min: 1 })"),
  bareEnum: link('url.action("filter", "Blog", { level: 1 })', "(c) => c.filter, { level: 1 })"),
  narrowedElement: link(
    'ids[0] ? url.action("show", "Blog", { id: ids[0] }) : ""',
    NAMED,
    "const ids = [1, null];",
  ),
  overloaded: link('url.action("pick", "Blog", { id: 1 })', "(c) => c.pick, { id: 1 })"),
});

describeFixes(
  "names that cannot be read",
  {
    "src/url.ts": `
      import { createUrlHelper } from "safe-url-runtime";
      export class MailController { send(address2: string) { return address2; } }
      export const url = createUrlHelper({ controllers: [MailController] });`,
  },
  {
    renamedLooking: link(
      'url.action("send", "Mail", { address2: "a" })',
      '(c) => c.send, { address2: "a" })',
    ),
  },
  { config: [{ rules: { "safe-url/valid-routing": "off" } }] },
);

describeFixes(
  "names and imports",
  BLOG,
  {
    constant: {
      ...link(
        'url.action(ACTION, "Blog", { id: 1 })',
        CALL,
        'const NAME = "show";\nconst ACTION = NAME;',
      ),
      lacks: ["ACTION", "NAME"],
    },
    sharedConstant: {
      ...link(
        '[url.action("index", BLOG), url.action("show", BLOG, { id: 1 })]',
        CALL,
        'const BLOG = "Blog";',
      ),
      lacks: ["BLOG"],
    },
    usedConstant: link(
      '[url.action(ACTION, "Blog", { id: 1 }), ACTION]',
      `${CALL}, ACTION`,
      'const ACTION = "show";',
    ),
    enumMember: {
      ...link('url.action(Names.Show, "Blog", { id: 1 })', CALL, 'enum Names { Show = "show" }'),
      lacks: ["enum"],
    },
    literalType: link(
      'go("show")',
      CALL,
      'function go(name: "show") {\n  return [url.action(name, "Blog", { id: 1 }), name];\n}',
    ),
    className: link(
      'url.action("show", BlogController.name.replace("Controller", ""), { id: 1 })',
      CALL,
      'import { BlogController } from "../blog.js";',
    ),
    slicedName: link(
      'url.action("show", BlogController.name.slice(0, -10), { id: 1 })',
      CALL,
      'import { BlogController } from "../blog.js";',
    ),
    guardingSemicolon: link(
      "links",
      "c.show(id)",
      'const links: string[] = []\nconst A = "show"\n;[1].forEach((id) => links.push(url.action(A, "Blog", { id })))',
    ),
    takenParameters: link(
      'url.action("edit", "Blog", { id: c + _ })',
      "(ctrl, skip) => ctrl.edit(skip, c + _)",
      "const c = 1, _ = 2;",
    ),
    takenClass: link(
      `[${SHOW}, BlogController]`,
      "import { BlogController as BlogController2 }",
      "const BlogController = 1;",
    ),
    shadowedClass: link(
      "[go(1), BlogController.name]",
      "url.action(BlogController2,",
      `import { BlogController } from "../blog.js";\nconst go = (BlogController: number) => [${SHOW}, BlogController];`,
    ),
    aliased: link(
      `[${SHOW}, Blog.name]`,
      "url.action(Blog, ",
      'import { BlogController as Blog } from "../barrel.js";',
    ),
    namespace: link(
      `[${SHOW}, blog.SIZE]`,
      "url.action(blog.BlogController, ",
      'import * as blog from "../blog.js";',
    ),
    extended: link(
      `[${SHOW}, SIZE]`,
      'import { SIZE, BlogController } from "../blog.js";',
      'import { SIZE } from "../blog.js";',
    ),
    defaultExport: link(
      'url.action("basket", "Store")',
      'import ShopController from "../shop.js";',
    ),
    typeImport: link(
      SHOW,
      'import { BlogController, type Row } from "../blog.js";',
      'import type { BlogController, Row } from "../blog.js";\nexport type Both = [BlogController, Row];',
    ),
    inlineTypeImport: link(
      SHOW,
      'import { BlogController } from "../blog.js";',
      'import { type BlogController } from "../blog.js";\nexport type Blog = BlogController;',
    ),
    style: {
      code: "#!/usr/bin/env node\r\n'use strict'\r\nimport { url } from '../url.js' // ours\r\n\r\nexport default () => url.action('index', 'Blog')\r\n",
      has: [
        "#!/usr/bin/env node\r\n'use strict'\r\nimport { url } from '../url.js' // ours\r\nimport { BlogController } from '../blog.js'\r\n\r\n",
      ],
    },
    many: link(
      `[\n${MANY.map((name) => `url.action("index", "${name}"), url.action("index", "${name}"),\n`).join("")}]`,
      "url.action(PartNController, (c) => c.index())",
    ),
    manyWithOneDisabled: {
      ...link(
        `[\n// eslint-disable-next-line safe-url/no-string-action\n${MANY.map((name) => `url.action("index", "${name}"),\n`).join("")}]`,
        'url.action("index", "PartA")',
      ),
      lacks: ["PartAController", '"PartB"'],
    },
    unexported: {
      ...link('url.action("index", "Hidden")', ""),
      has: [],
      left: ["no-string-action"],
    },
  },
  { compilerOptions: { verbatimModuleSyntax: true } },
);

const OLD = 'import { url } from "../old.js";\n';

describeFixes(
  "a home-grown helper",
  {
    ...BLOG,
    "src/old.ts": `
      const build = (action: string, controller: string, id?: number) => ["", controller, action, ...(id ? [id] : [])].join("/").toLowerCase();
      export const url = {
        action: (action: string, controller?: string | { id: number }, values?: { id: number }) =>
          typeof controller === "string" ? build(action, controller, values?.id) : build(action, "own", controller?.id),
      };
      export const linkTo = (controller: string, action: string, values?: { id: number }) => build(action, controller, values?.id);`,
  },
  {
    replaced: {
      code: `${OLD}export default () => ${SHOW};`,
      has: [
        'import { url as typedUrl } from "../url.js";',
        "typedUrl.action(BlogController, (c) => c.show(1))",
      ],
      lacks: ["old.js"],
    },
    listed: {
      code: 'import { linkTo } from "../old.js";\nexport default () => linkTo("Blog", "show", { id: 1 });',
      has: [CALL],
      lacks: ["linkTo"],
    },
    enclosing: {
      code: `${OLD}class OwnController {\n  show(id: number) {\n    return url.action("show", { id });\n  }\n}\nexport default () => new OwnController().show(3);`,
      has: ["typedUrl.action(this, (c) => c.show(id))"],
    },
    header: {
      code: `#!/usr/bin/env node\n// Licence\n\n/** Docs */\nconst urlHelper = { action: (a: string, b: string) => \`/\${b}/\${a}\` };\nexport default () => urlHelper.action("basket", "store");`,
      has: [
        '#!/usr/bin/env node\n// Licence\n\nimport { url } from "../url.js";\nimport ShopController from "../shop.js";\n',
      ],
    },
  },
  {
    config: [
      {
        settings: {
          "safe-url": {
            typedHelper: { module: "./src/url.ts" },
            helpers: [{ callee: "linkTo", arguments: ["controller", "action", "values"] }],
          },
        },
      },
    ],
  },
);
