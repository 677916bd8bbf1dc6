import { BLOG, URL_IMPORT } from "./blog.js";
import { type FixCase, describeFixes } from "./site.js";

function redirect(path: string, has: string | null, setup = ""): FixCase {
  return {
    code: `${URL_IMPORT}${setup}\nconst res = { redirect: (to: string) => to };\nexport const home = () => url.pattern;\nexport default () => res.redirect(${path});\n`,
    ...(has === null ? { left: ["no-hardcoded-url"] } : { has: [has] }),
  };
}

describeFixes(
  "hard-coded paths of plain controllers",
  BLOG,
  {
    literal: redirect(
      '"/blog/show/7?tab=a%20b#top"',
      'url.action(BlogController, (c) => c.show(7, "a b"), { fragment: "top" })',
    ),
    concatenated: redirect(
      '"/blog/show/" + String(id)',
      "(c) => c.show(id))",
      "const id = Math.abs(3);",
    ),
    encoded: redirect(
      "`/blog?tag=${encodeURIComponent(tag)}`",
      "c.index(undefined, tag)",
      'const tag = ["5% a+b"].join();',
    ),
    otherOrder: redirect(
      '"/blog?tag=a&page=2"',
      '(c) => c.index, {}, { query: { tag: "a", page: 2 } })',
    ),
    foreignQuery: redirect(
      '"/blog?utm=a&next=/a/b"',
      "`${url.action(BlogController, (c) => c.index())}?utm=a&next=/a/b`",
    ),
    constant: {
      ...redirect(
        "CART",
        "url.action(ShopController, (c) => c.cart())",
        'const CART = "/store/basket";',
      ),
      lacks: ["CART"],
    },
    constantValue: redirect("`/blog?tag=${TAG}`", "c.index(undefined, TAG)", 'const TAG = "news";'),
    branches: redirect(
      'Date.now() ? "/blog" : "/store/basket"',
      "? url.action(BlogController, (c) => c.index()) : url.action(ShopController, (c) => c.cart())",
    ),
    textStaysText: redirect('"/blog?a=`${1}`\\\\"', "?a=\\`\\${1}\\`\\\\`"),
    imported: {
      code: 'const res = { redirect: (to: string) => to };\nexport default () => res.redirect("/blog");',
      has: ['import { url } from "../url.js";', "url.action(BlogController, (c) => c.index())"],
    },
    alreadyEncoded: redirect(
      "`/blog?tag=${tag}`",
      "c.index())}?tag=${tag}`",
      'const tag = encodeURIComponent("a b");',
    ),
    otherSpelling: redirect('"/blog/index/"', null),
    comment: redirect('"/blog" /* why */ + "?page=1"', null),
  },
  { config: [{ rules: { "safe-url/no-hardcoded-url": ["error", { autoInject: true }] } }] },
);
