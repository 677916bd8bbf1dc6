// Why a link is neither served by a route nor dead. src/ledger/remedies.ts words each reason.

const STATES = {
  /** The setting `allowedPaths` covers it. */
  allowed: "elsewhere",
  middleware: "elsewhere",
  /** A static folder has it, or may have it once the app is built or runs. */
  file: "elsewhere",
  /** It may be among routes that cannot be read. */
  unreadRoutes: "unreadable",
  /** It names another host. */
  otherHost: "foreign",
  /** A front end answers it itself, or hands it to another server. */
  frontEndPath: "foreign",
  /** A server sends it to another service, or a unit test to a mock. */
  otherService: "foreign",
  /** Nothing shows that its leading value is the server's origin. */
  unknownOrigin: "unknown",
  relative: "unknown",
  /** No route serves it, but it may be a page of a front end. */
  mayBePage: "unknown",
  /** It looks like a file, and the server has no static folder that can be read. */
  noFiles: "unknown",
  /** A route takes any word where the link has one. */
  anyWord: "unknown",
  /** A value decides which route it reaches. */
  valueDecides: "unknown",
  /** A script or a method override may give it another verb. */
  unknownVerb: "unknown",
  noServer: "unknown",
  /** A server sends it, to a path that it has itself. */
  ownCall: "unknown",
  /** Too few of its client's calls match a route. */
  unknownBase: "unknown",
  /** It matches only without the base that a vote gives its client. */
  secondBase: "unknown",
  /** Its test gives the app routes of its own. */
  testRoutes: "unknown",
  /** Its test expects it to fail. */
  expectedFailure: "unknown",
  /** Its view is not shown to be a server's. */
  unownedView: "unknown",
  /** Too few of the paths in its place in code, such as a property or an argument, match a route. */
  unknownPlace: "unknown",
  /** No reader understood what is done with it. */
  unreadUse: "unknown",
} as const;

export type Reason = keyof typeof STATES;

export interface Doubt {
  readonly state: (typeof STATES)[Reason];
  readonly reason: Reason;
  /** The source text that it is about, such as a host or a client's name. */
  readonly subject?: string | undefined;
}

export function doubt(reason: Reason, subject?: string): Doubt {
  return { state: STATES[reason], reason, subject };
}
