/** One way to write a link, with the value that it meets at run time. `$$` stands for that value. */
export interface Value {
  /** The rest of a template literal, after the controller's path. */
  readonly path: string;
  /** The path of a fixed controller, where it is not a feature's. */
  readonly target?: "auth" | "portal" | "docs";
  /** The value comes from outside the source, which shows only its name and type. */
  readonly given?: readonly [name: string, type: string, input: unknown];
  /** A handler's own parameter, and what the request adds to the route and to the URL for it. */
  readonly request?: readonly [parameter: string, route: string, url: string];
  readonly setup?: string;
  /** The statements that send the link, which is `URL`. */
  readonly use?: string;
  /** What a fix may make of the path: a raw value is encoded, or a query's `undefined` left out. */
  readonly allowed?: string;
  /** Whether the value makes the link miss its action, and nothing in the source says that it can occur. */
  readonly mayThrow?: boolean;
  /** Whether a fix is expected. */
  readonly isOrdinary?: boolean;
}

const ORDINARY: Record<string, Value> = {
  index: { path: "" },
  literal: { path: "/me" },
  literalId: { path: "/7" },
  literalQuery: { path: "/7?tab=posts" },
  number: { path: "/${$$}/edit", given: ["n", "number", 12] },
  stringOfNumber: { path: "/${String($$)}", given: ["n", "number", 0] },
  id: { path: "/${$$}", given: ["id", "string", "u1"] },
  rawId: {
    path: "/${$$.id}",
    given: ["user", "{ id: string }", { id: "a&b c" }],
    allowed: "/a%26b%20c",
  },
  encoded: { path: "/${encodeURIComponent($$)}", given: ["name", "string", "a/b c?"] },
  encodedQuery: { path: "?q=${encodeURIComponent($$)}", given: ["text", "string", "5% a+b"] },
  numberQuery: { path: "?page=${$$}#top", given: ["page", "number", 2] },
  param: {
    path: "/${id}",
    request: ['@Param("id") id: string', "/:id", "/a%2Fb"],
    allowed: "/a%2Fb",
  },
};

const AWKWARD: Record<string, Value> = {
  hiddenEmpty: { path: "/${$$}", given: ["id", "string", ""], mayThrow: true },
  hiddenShadowed: { path: "/${$$}", given: ["id", "string", "me"], mayThrow: true },
  hiddenDots: { path: "/${$$}", given: ["id", "string", ".."], mayThrow: true },
  idObject: { path: "/${$$._id}", given: ["user", "{ _id: string }", { _id: { $id: "5f1" } }] },
  idObjectInQuery: {
    path: "/7?tab=${$$._id}",
    given: ["user", "{ _id: string }", { _id: { $id: "5f1" } }],
  },
  guardedConstant: {
    path: "/${$$}",
    given: ["id", "string | undefined", undefined],
    use: 'const to = URL; res.redirect($$ ? to : "https://welcome.example");',
  },
  guardedEmpty: {
    path: "/${$$}",
    given: ["id", "string", ""],
    use: 'const to = URL; res.redirect($$ ? to : "https://welcome.example");',
  },
  constantAsKey: {
    path: "/1",
    use: "const to = URL; const seen = { [to]: 1 } as const; res.redirect(to); void seen[to];",
  },
  optional: { path: "/${$$}", given: ["id", "string | undefined", undefined] },
  optionalChain: { path: "/${$$?.id}", given: ["user", "{ id: number } | undefined", undefined] },
  absentQuery: { path: "/${doc}", request: ['@Query("doc") doc: string', "", ""] },
  absentQueryNumber: { path: "/${id}/edit", request: ['@Query("id") id: number', "", ""] },
  emptyQueryField: {
    path: "/${query.id}",
    request: ["@Query() query: { id: string }", "", "?id="],
  },
  rawQuery: {
    path: "?q=${q}",
    request: ['@Query("q") q: string', "", "?q=a%26b"],
    allowed: "?q=a%26b",
  },
  absentHeader: { path: "/${id}", request: ['@Headers("x-id") id: string', "", ""] },
  absentInSum: { path: "?page=${page + 1}", request: ['@Query("page") page: number', "", ""] },
  asserted: { path: "/${$$!}", given: ["id", "string | undefined", undefined] },
  cast: { path: "/${$$ as string}", given: ["id", "string | undefined", undefined] },
  firstOfNone: { path: "/${id}", given: ["ids", "string[]", []], setup: "const [id] = $$;" },
  quotient: { path: "?page=${Math.ceil(0 / $$)}", given: ["size", "number", 0] },
  listedWord: {
    path: "/${id}",
    use: 'for (const id of ["7", "me"]) res.redirect(URL);',
  },
  passedWord: {
    path: "/${id}",
    use: 'const go = (id: string) => { res.redirect(URL); }; go("me");',
  },
  passedEncoded: {
    path: "/${id}",
    given: ["title", "string", "a b"],
    use: "[$$].map(encodeURIComponent).forEach((id) => { res.redirect(URL); });",
  },
  fallbackWord: {
    path: "/${id}",
    given: ["chosen", "string | undefined", undefined],
    setup: 'const id = $$ ?? "me";',
  },
  fallbackEmpty: {
    path: "/${id}",
    given: ["chosen", "string | undefined", undefined],
    setup: 'const id = $$ ?? "";',
  },
  choice: { path: '/${$$ ? "me" : 7}', given: ["isSelf", "boolean", true] },
  union: { path: "/${$$}", given: ["id", 'number | "me"', "me"] },
  reassigned: {
    path: "/${id}",
    given: ["isSelf", "boolean", true],
    setup: 'let id = "7"; if ($$) id = "me";',
  },
  destructuredDefault: {
    path: "/${id}",
    given: ["options", "{ id?: string }", {}],
    setup: 'const { id = "me" } = $$;',
  },
  spreadDefault: {
    path: "/${id}",
    given: ["options", "{ id?: string }", {}],
    setup: 'const { id } = { id: "me", ...$$ };',
  },
  assignedProperty: { path: "/${user.id}", setup: 'const user = { id: "7" }; user.id = "me";' },
  encodedEarlier: {
    path: "/${slug}",
    given: ["title", "string", "a b"],
    setup: "const slug = encodeURIComponent($$);",
  },
  encodedByFunction: {
    path: "/${slug}",
    given: ["title", "string", "a b"],
    setup: "const safe = (text: string) => encodeURIComponent(text); const slug = safe($$);",
  },
  encodedUnseen: { path: "/${$$}", given: ["segment", "string", "a%20b"] },
  severalSegments: {
    path: "/${id}",
    given: ["n", "number", 7],
    setup: "const id = `${$$}/edit`;",
  },
  wildcard: { path: "/files/${$$}", given: ["dir", "string", "docs/2024/"] },
  wildcardParts: { path: '/files/${$$.join("/")}', given: ["parts", "string[]", ["docs", ""]] },
  wildcardLiteral: { path: "/files/docs/2024/" },
  undefinedQuery: {
    path: "?page=${$$}&q=a",
    given: ["page", "number | undefined", undefined],
    allowed: "?q=a",
  },
  encodedUndefinedQuery: {
    path: "?q=${encodeURIComponent(q)}",
    request: ['@Query("q") q: string', "", ""],
    allowed: "",
  },
  nullQuery: { path: "?page=${$$}", given: ["page", "number | null", null] },
  emptyQuery: { path: "?q=${encodeURIComponent($$)}", given: ["text", "string", ""] },
  notANumber: { path: "?page=${Number($$)}", given: ["text", "string", "x"] },
  parsedId: {
    path: "/${id}",
    given: ["text", "string", "x"],
    setup: "const id = parseInt($$, 10);",
  },
  largeNumber: { path: "?page=${$$}", given: ["page", "number", 1e21], allowed: "?page=1e%2B21" },
  boolean: { path: "/7?tab=${$$}", given: ["isNew", "boolean", false] },
  list: { path: "?q=${$$}", given: ["ids", "number[]", [1, 2]], allowed: "?q=1%2C2" },
  date: {
    path: "?q=${new Date($$).toISOString()}",
    given: ["time", "number", 0],
    allowed: "?q=1970-01-01T00%3A00%3A00.000Z",
  },
  effects: {
    path: "?q=${next()}&page=${next()}",
    setup: "let count = 0; const next = () => ++count;",
  },
  queryOrder: { path: "?q=a&page=2" },
  extraQuery: { path: "/7?utm=a&tab=b" },
  repeatedKey: { path: "?q=a&q=b" },
  bareKey: { path: "?q" },
  plus: { path: "?q=a+b" },
  escape: { path: "/a%2fb?tab=%7e" },
  safeMarks: { path: "/a:b@c?tab=/x,y" },
  placeholder: { path: "/7?tab={CHECKOUT_SESSION_ID}" },
  trailingSlash: { path: "/7/" },
  upperCase: { path: "/ME" },
  leadingZeros: { path: "/007/edit?page=1.50" },
  conditionalModule: { path: "/login", target: "auth" },
  sharedByHosts: { path: "/3", target: "portal" },
  sharedByVersions: { path: "/3", target: "docs" },
};

export const ORDINARY_VALUES = Object.entries(ORDINARY).map(([name, value]) => ({
  ...value,
  name,
  isOrdinary: true,
}));

export const AWKWARD_VALUES = Object.entries(AWKWARD).map(([name, value]) => ({ ...value, name }));
