// What the ledger says of each doubt, and the way to have such a link checked.
import type { Doubt, Reason } from "../verdict/doubt.js";

export type Kind = "code" | "view" | "request";

interface Wording {
  readonly reason: string;
  readonly remedy?: string;
}

const MAX_SUBJECT = 60;

const ALLOW = 'If it is not the server\'s, list it in the setting "allowedPaths".';

const UNREAD_REWRITE: Wording = {
  reason: "Middleware rewrites req.url in a way that cannot be read.",
  remedy: "Write it as req.url = req.url.replace(pattern, text), with both as literals.",
};

function stateBase(subject: string): string {
  return `Say what it stands for, as in the setting "bases": { ${JSON.stringify(subject)}: "/" }, or give false for another server.`;
}

const WORDINGS: Record<Reason, (subject: string, kind: Kind) => Wording> = {
  allowed: () => ({ reason: 'The setting "allowedPaths" covers it.' }),
  otherHost: (subject) => ({ reason: `It goes to ${subject || "another host"}.` }),
  frontEndPath: () => ({ reason: "The front end answers it, or hands it to another server." }),
  otherService: () => ({ reason: "It goes to another service, or to a mock." }),
  middleware: () => ({
    reason: "Middleware or a package may answer any path there.",
    remedy: 'Serve it from a controller, or accept it in the setting "allowedPaths".',
  }),
  file: () => ({
    reason: "A static folder there is built, or filled at run time.",
    remedy: 'Accept its folder in the setting "allowedPaths", as in "/uploads/*file".',
  }),
  noFiles: () => ({
    reason: "It names a file, and no static folder that can be read is served there.",
    remedy: 'If a proxy or a CDN serves it, accept it in the setting "allowedPaths".',
  }),
  unreadRoutes: (subject) =>
    subject === "req.url"
      ? UNREAD_REWRITE
      : {
          reason: "Routes that cannot be read may serve any path there.",
          remedy: '"safe-url routes" says what hides them, and which setting supplies it.',
        },
  unknownOrigin: (subject) => ({
    reason: `It starts with ${subject ? `\`${subject.replace(/^\$\{([^{}]*)\}$/, "$1")}\`` : "a value"}, which is not shown to be this server.`,
    remedy: 'If it is, add that name to the setting "origins".',
  }),
  relative: () => ({
    reason: "It is relative to a page whose address is not known.",
    remedy: "Write it with a leading slash.",
  }),
  mayBePage: (_, kind) => ({
    reason: "A path there that no route serves may be a page of the front end.",
    remedy: {
      code: 'Make it a typed call with "safe-url migrate". For a redirect that starts with "/", --report-unserved will do.',
      view: "Exclude the server's paths from the front end's fallback, or call the URL helper.",
      request:
        'If all such calls are for the server, say so with the setting "bases": { "/": "/" }.',
    }[kind],
  }),
  anyWord: (_, kind) => ({
    reason: "A route's parameter would take a misspelt word of it.",
    remedy: `Give that parameter a pipe such as ParseIntPipe${kind === "code" ? ', or run "safe-url migrate"' : ""}.`,
  }),
  valueDecides: () => ({
    reason: "A value in it decides which route it reaches.",
    remedy:
      "Write the route's words out, or wrap a value that is one segment in encodeURIComponent.",
  }),
  unknownVerb: (_, kind) => ({
    reason: "A script or a method override may send it with another verb.",
    remedy: {
      code: "Redirect with 303, which is always followed with GET.",
      view: "Give a form the method GET or POST, and write out any field that overrides it.",
      request: "Have the override read only a query key or a header, and write that out.",
    }[kind],
  }),
  noServer: () => ({
    reason: "No server with routes is known for it.",
    remedy:
      'See what "safe-url routes" could not read, or list the server\'s tsconfig in the setting "servers".',
  }),
  ownCall: (subject) => ({
    reason: `The server sends it to \`${subject}\`, which may be itself or a service with the same paths.`,
    remedy: stateBase(subject),
  }),
  unknownBase: (subject) => ({
    reason: `Too few calls through \`${subject}\` match a route to show whose they are.`,
    remedy: stateBase(subject),
  }),
  secondBase: (subject) => ({
    reason: `It matches only without the base that the other calls through \`${subject}\` need.`,
    remedy: stateBase(subject),
  }),
  testRoutes: () => ({
    reason: "Its test gives the app routes of its own.",
    remedy: 'The test checks it when it runs. Leave such tests out with the setting "ignores".',
  }),
  expectedFailure: () => ({
    reason: "Its test accepts a failure.",
    remedy: "If it is meant to find no route, mute it with an eslint-disable comment.",
  }),
  unownedView: () => ({
    reason: "Its template is in no folder that a server is seen to render.",
    remedy: 'Keep it in a folder named "views", or leave it out with the setting "ignores".',
  }),
  unknownPlace: (subject) => {
    // A function's place is its name and the argument's position. No setting names any other.
    const [, callee, position] = /^(.+)\((\d+)\)$/.exec(subject) ?? [];
    const sink = callee
      ? `, or list it in the setting "sinks" as { "callee": "${callee}", "argument": ${position ?? ""} }`
      : "";
    return {
      reason: `Too few of the paths given to \`${callee ?? subject}\` match a route to show that they are links.`,
      remedy: `Build it with url.action${sink}. ${ALLOW}`,
    };
  },
  unreadUse: (_, kind) => ({
    reason: "It looks like a route's path, but is not seen to be sent.",
    remedy:
      kind === "view"
        ? "Write it in an href or an action, hand it straight to fetch, or call the URL helper."
        : 'Hand it straight to its client, or name the function or key that takes it in the setting "bases".',
  }),
};

export function wordingOf({ reason, subject = "" }: Doubt, kind: Kind): Wording {
  return WORDINGS[reason](subject.replace(/\s+/g, " ").slice(0, MAX_SUBJECT), kind);
}
