import type ts from "typescript";
import { testKind } from "../disk/test-files.js";
import type { Call, TracedPiece } from "../interpreter/values.js";
import type { NestSettings } from "../settings.js";
import type { LibraryName } from "./reading/client.js";
import type { Join } from "./reading/joins.js";

/** How a test sets up the app that it calls. */
export interface TestSetup {
  /** The ways that its routes may be prefixed; absent if that cannot be read. */
  readonly variants: readonly NestSettings[] | undefined;
  /** Whether it has controllers or routes that only the test adds. */
  readonly hasOwnRoutes: boolean;
  /** The names of the modules that it is made of. */
  readonly modules: readonly string[];
}

/** One request that a call may send. A call has several where its verb or URL has branches. */
export interface Attempt {
  /** Absent where it may be any. */
  readonly verb: string | undefined;
  /** `presumed` where only its name says that the receiver is a client. */
  readonly library: LibraryName;
  /** The same for calls through one client. */
  readonly client: string;
  /** The client's base URL, if it is given one. It is one hole where a hook changes URLs. */
  readonly base: readonly TracedPiece[] | undefined;
  /** How its library puts a base before the URL, where that is not with one slash. */
  readonly join?: Join | undefined;
  readonly url: readonly TracedPiece[];
  /** How many of the URL's first pieces a wrapper puts there. */
  readonly wrapped: number;
  /** Why it fails whatever the server serves, as a clause: `ky refuses a leading slash under prefixUrl`. */
  readonly fault?: string | undefined;
  /** The headers that it is seen to set, by their names in lower case. A value that is not known is `HOLE`. */
  readonly headers?: ReadonlyMap<string, string> | undefined;
  /** The call that creates the test app which it is sent to. */
  readonly app?: ts.CallExpression | undefined;
}

/** An HTTP call, at the place where its path is written. */
export interface Request {
  readonly call: Call;
  readonly path: ts.Node;
  readonly attempts: readonly Attempt[];
}

/** What one file says about requests. */
export interface Reading {
  readonly fileName: string;
  readonly requests: readonly Request[];
  readonly setups: ReadonlyMap<ts.CallExpression, TestSetup>;
  /** What it assigns to `defaults.baseURL`, by client. */
  readonly bases: ReadonlyMap<string, readonly (readonly TracedPiece[])[]>;
  /** The clients to which it adds an interceptor that changes URLs, so that their base is not known. */
  readonly rewritesUrls: ReadonlySet<string>;
  /** The text of each file that it rests on. */
  readonly grounds: ReadonlyMap<string, string | undefined>;
}

export function kindOfTest({ fileName, grounds }: Reading): ReturnType<typeof testKind> {
  return testKind(fileName, grounds.get(fileName));
}
