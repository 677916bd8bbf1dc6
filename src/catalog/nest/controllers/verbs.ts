const NAMED_AS_VERBS =
  "Get Post Put Delete Patch All Options Head Search Propfind Proppatch Mkcol Copy Move Lock Unlock";

/** Nest's route decorators, each with the verb that it serves. */
export const VERB_DECORATORS: ReadonlyMap<string, string> = new Map([
  ...NAMED_AS_VERBS.split(" ").map((name) => [name, name.toUpperCase()] as const),
  ["Sse", "GET"],
  ["QueryMethod", "QUERY"],
]);
