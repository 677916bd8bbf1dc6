import type { Files } from "../support/project.js";

export const URL_IMPORT = 'import { url } from "../url.js";\n';

export const MANY = Array.from(
  { length: 14 },
  (_, index) => `Part${String.fromCharCode(65 + index)}`,
);

export const BLOG: Files = {
  "src/url.ts": `
    import { createUrlHelper } from "safe-url-runtime";
    import { BlogController } from "./blog.js";
    import ShopController from "./shop.js";
    import { hidden } from "./hidden.js";
    ${MANY.map((name) => `import { ${name}Controller } from "./${name}.js";`).join("\n")}
    export const url = createUrlHelper({
      controllers: () => [BlogController, ShopController, hidden, ${MANY.map((name) => `${name}Controller`).join(", ")}],
    });`,
  "src/blog.ts": `
    export interface Row { id: number }
    export const SIZE = 3;
    export enum Level { Low, High }
    export class Filter { min?: number }
    export class BlogController {
      index(page?: number, tag?: string) { return [page, tag]; }
      show(id: number, tab?: string): void { void [id, tab]; }
      async edit(request: Request, id: number) { return [request, id]; }
      search(filter: { min?: number; max?: number }) { return filter; }
      tagged(tags: string[], since?: Date) { return [tags, since]; }
      pick(id: number): void;
      pick(id: string): void;
      pick(id: unknown) { void id; }
      filter(level?: Level, dto?: Filter) { return [level, dto]; }
      "odd name"() {}
    }`,
  "src/shop.ts": `
    export default class ShopController {
      static routing = { name: "Store", actions: { cart: { name: "basket" } } };
      cart() {}
    }`,
  "src/hidden.ts": "class HiddenController { index() {} }\nexport const hidden = HiddenController;",
  "src/barrel.ts": 'export * from "./blog.js";',
  ...Object.fromEntries(
    MANY.map((name) => [`src/${name}.ts`, `export class ${name}Controller { index() {} }`]),
  ),
};
