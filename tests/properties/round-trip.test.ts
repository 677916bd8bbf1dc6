import fc from "fast-check";
import { match } from "path-to-regexp";
import { expect, it } from "vitest";
import { UrlError, createUrlHelper } from "../../src/runtime/index.js";

const KEYS = ["a", "b", "c", "q"];
const SEGMENTS = ["/x", "/:$", "{/:$}", "/*$", "/:$.json", "-:$", "{.:$}", "/v:$", "/é"];

const routes = fc
  .array(fc.constantFrom(...SEGMENTS), { maxLength: 3 })
  .map((segments) =>
    segments.map((segment, index) => segment.replace("$", KEYS[index] ?? "")).join(""),
  );
const texts = fc.oneof(
  fc.string({ unit: fc.constantFrom(...Array.from("ax.-/\\%?#&=+ \n")), maxLength: 4 }),
  fc.string({ unit: "binary", maxLength: 3 }),
  fc.constantFrom("__proto__", "x", "json", "%2e"),
);
const values = fc.option(
  fc.oneof(
    { arbitrary: texts, weight: 6 },
    fc.double(),
    fc.boolean(),
    fc.array(texts, { minLength: 1, maxLength: 3 }),
  ),
  { nil: undefined, freq: 3 },
);

it("builds a URL that matches its own pattern with the same values, or throws a UrlError", () => {
  let built = 0;
  const property = fc.property(
    fc.constantFrom("", "/p"),
    routes,
    fc.tuple(values, values, values, values),
    (start, route, given) => {
      class ItemsController {
        static routing = { actions: { get: { path: start + route, params: KEYS } } };
        get(...all: unknown[]) {
          return all;
        }
      }
      const url = createUrlHelper();
      let result: string;
      try {
        result = url.action(
          ItemsController,
          (c) => c.get,
          Object.fromEntries(KEYS.map((key, index) => [key, given[index]])),
        );
      } catch (error) {
        expect(error).toBeInstanceOf(UrlError);
        return;
      }
      built++;

      const { origin, pathname, searchParams, hash } = new URL(result, "https://example.com");
      expect([origin, hash]).toEqual(["https://example.com", ""]);
      expect(result).toMatch(/^\/[!-~]*$/);
      const params = url
        .pattern(ItemsController, "get")
        .map((pattern) => match(pattern)(pathname))
        .find((found) => found) as { params: Record<string, unknown> };
      for (const [index, key] of KEYS.entries()) {
        const value = given[index];
        const sent =
          typeof value === "string" && route.includes(`*${key}`)
            ? value.split("/")
            : [value ?? []].flat().map(String);
        expect(
          key in params.params ? [params.params[key]].flat() : searchParams.getAll(key),
        ).toEqual(sent);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
  // Always throwing would pass too.
  expect(built).toBeGreaterThan(1500);
});
