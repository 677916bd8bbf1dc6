import type { Value } from "./values.js";

/** The parts of a feature's files that a link adds code to. */
export type Slot =
  | "controllerTop"
  | "controller"
  | "controllerEnd"
  | "serviceTop"
  | "service"
  | "inConstructor"
  | "onInit"
  | "providers"
  | "guards"
  | "functions"
  | "exercise"
  | "unitTest"
  | "bootstrap";

/** A link's code, for a place to put together. */
export interface Code {
  readonly key: string;
  readonly service: string;
  /** The link as an expression. */
  readonly url: string;
  /** The statements before it, and those that send it to `res`. */
  readonly setup: string;
  readonly send: string;
  /** The value as a constant, or as a parameter with its argument. */
  readonly constant: string;
  readonly parameter: string;
  readonly argument: string;
  /** A handler's route, and its own parameter. */
  readonly route: string;
  readonly bound: string;
}

export interface Place {
  /** What it can hold: any statements; statements before the link; one expression. */
  readonly holds: "statements" | "setup" | "expression";
  readonly runs: "request" | "call" | "startup" | "load";
  readonly isHandler?: boolean;
  /** Whether the link starts with the app's origin and is no response, as in a mail. */
  readonly isAbsolute?: boolean;
  /** The helpers for which a fix is expected. */
  readonly fixedFor?: "any" | "standalone";
  readonly write: (code: Code) => Partial<Record<Slot, string>>;
}

const inBlock = ({ key, constant, setup, send }: Code) =>
  `{ const res = reply("${key}"); try { ${constant} ${setup} ${send} } catch (error) { note("${key}", { error: String(error) }); } }`;

const asExpression = ({ key, url }: Code) => `reply("${key}").send(${url})`;

const PLACE_LIST = {
  handler: {
    holds: "statements",
    runs: "request",
    isHandler: true,
    fixedFor: "any",
    write: ({ key, route, bound, constant, setup, send }) => ({
      controller: `@Get("${route}") ${key}(@Res() res: Reply, ${bound}) { ${constant} ${setup} ${send} }`,
      unitTest: bound ? "" : `attempt("${key}", (res) => controller.${key}(res));`,
    }),
  },
  result: {
    holds: "setup",
    runs: "request",
    isHandler: true,
    fixedFor: "any",
    write: ({ key, route, bound, constant, setup, url }) => ({
      controller: `@Get("${route}") @Redirect(undefined, 301) ${key}(${bound}) { ${constant} ${setup} return { url: ${url} }; }`,
    }),
  },
  header: {
    holds: "setup",
    runs: "request",
    isHandler: true,
    fixedFor: "any",
    write: ({ key, route, bound, constant, setup, url }) => ({
      controller: `@Get("${route}") async ${key}(@Res() res: Reply, ${bound}) { await Promise.resolve(); ${constant} ${setup} res.header("Location", ${url}); res.send(""); }`,
    }),
  },
  guard: {
    holds: "statements",
    runs: "request",
    fixedFor: "standalone",
    write: ({ key, route, constant, setup, send }) => ({
      guards: `@Injectable() export class Guard_${key} { canActivate(context: ExecutionContext) { const res = context.switchToHttp().getResponse<Reply>(); ${constant} ${setup} ${send} return false; } }`,
      controller: `@Get("${route}") @UseGuards(guards.Guard_${key}) ${key}() {}`,
    }),
  },
  sharedConstant: {
    holds: "expression",
    runs: "load",
    write: ({ key, route, constant, url }) => ({
      controllerTop: `${constant} const TO_${key} = ${url};`,
      controller: `@Get("${route}") ${key}(@Res() res: Reply) { res.redirect(TO_${key}); }`,
    }),
  },
  decorator: {
    holds: "expression",
    runs: "load",
    write: ({ key, route, constant, url }) => ({
      controllerTop: constant,
      controller: `@Get("${route}") @Redirect(${url}) ${key}() {}`,
    }),
  },
  ownDecorator: {
    holds: "expression",
    runs: "load",
    write: ({ key, constant, url }) => ({
      controllerTop: constant,
      controller: `@Back(${url}, "${key}") ${key}() {}`,
    }),
  },
  controllerField: {
    holds: "expression",
    runs: "startup",
    isAbsolute: true,
    fixedFor: "standalone",
    write: (code) => ({
      controller: `${code.constant} readonly ${code.key} = ${asExpression(code)};`,
    }),
  },
  controllerStatic: {
    holds: "expression",
    runs: "load",
    isAbsolute: true,
    write: (code) => ({
      controllerTop: code.constant,
      controller: `static readonly ${code.key} = ${asExpression(code)};`,
    }),
  },
  beforeController: {
    holds: "statements",
    runs: "load",
    isAbsolute: true,
    write: (code) => ({ controllerTop: inBlock(code) }),
  },
  calledBeforeController: {
    holds: "statements",
    runs: "load",
    isAbsolute: true,
    write: (code) => ({ controllerTop: `function ${code.key}() ${inBlock(code)} ${code.key}();` }),
  },
  afterController: {
    holds: "statements",
    runs: "load",
    isAbsolute: true,
    write: (code) => ({ controllerEnd: inBlock(code) }),
  },
  method: {
    holds: "statements",
    runs: "call",
    fixedFor: "any",
    write: ({ key, parameter, argument, setup, send }) => ({
      service: `${key}(res: Reply, ${parameter}) { ${setup} ${send} }`,
      exercise: `attempt("${key}", (res) => service.${key}(res, ${argument}));`,
    }),
  },
  mail: {
    holds: "setup",
    runs: "call",
    isAbsolute: true,
    fixedFor: "standalone",
    write: ({ key, parameter, argument, setup, url }) => ({
      service: `${key}(${parameter}): string { ${setup} return ${url}; }`,
      exercise: `attempt("${key}", (res) => res.send(service.${key}(${argument})));`,
    }),
  },
  viewModel: {
    holds: "setup",
    runs: "call",
    write: ({ key, parameter, argument, setup, url }) => ({
      service: `${key}(${parameter}) { ${setup} return { backLink: ${url} }; }`,
      exercise: `attempt("${key}", (res) => res.send(service.${key}(${argument}).backLink));`,
    }),
  },
  unboundMethod: {
    holds: "statements",
    runs: "call",
    fixedFor: "standalone",
    write: ({ key, constant, setup, send }) => ({
      service: `each_${key}(res: Reply) { [res].forEach(this.${key}); } ${key}(res: Reply) { ${constant} ${setup} ${send} }`,
      exercise: `attempt("${key}", (res) => service.each_${key}(res));`,
    }),
  },
  handedOut: {
    holds: "statements",
    runs: "call",
    fixedFor: "standalone",
    write: ({ key, service, constant, setup, send }) => ({
      service: `${key}(res: Reply) { ${constant} ${setup} ${send} }`,
      bootstrap: `attempt("${key}", app.get(${service}).${key});`,
    }),
  },
  inConstructor: {
    holds: "statements",
    runs: "startup",
    isAbsolute: true,
    fixedFor: "standalone",
    write: (code) => ({ inConstructor: inBlock(code) }),
  },
  onInit: {
    holds: "statements",
    runs: "startup",
    isAbsolute: true,
    fixedFor: "standalone",
    write: (code) => ({ onInit: inBlock(code) }),
  },
  field: {
    holds: "expression",
    runs: "startup",
    isAbsolute: true,
    fixedFor: "standalone",
    write: (code) => ({
      service: `${code.constant} readonly ${code.key} = ${asExpression(code)};`,
    }),
  },
  factory: {
    holds: "statements",
    runs: "startup",
    isAbsolute: true,
    fixedFor: "standalone",
    write: (code) => ({
      providers: `{ provide: "${code.key}", useFactory: () => ${inBlock(code)} },`,
    }),
  },
  freeFunction: {
    holds: "statements",
    runs: "call",
    fixedFor: "standalone",
    write: ({ key, parameter, argument, setup, send }) => ({
      functions: `export function ${key}(res: Reply, ${parameter}) { ${setup} ${send} }`,
      exercise: `attempt("${key}", (res) => functions.${key}(res, ${argument}));`,
    }),
  },
  moduleLevel: {
    holds: "statements",
    runs: "load",
    isAbsolute: true,
    fixedFor: "standalone",
    write: (code) => ({ serviceTop: inBlock(code) }),
  },
} satisfies Record<string, Place>;

export const PLACES = Object.entries<Place>(PLACE_LIST).map(([name, place]) => ({
  ...place,
  name,
}));

export function canHold(place: Place, value: Value): boolean {
  return (
    (!value.request || !!place.isHandler) &&
    // An exception in a field or a decorator would hide all other links.
    (!value.mayThrow || place.holds !== "expression") &&
    (!value.use || place.holds === "statements") &&
    (!value.setup || place.holds !== "expression")
  );
}
