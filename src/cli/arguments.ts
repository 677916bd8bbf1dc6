import { parseArgs } from "node:util";
import { STATES, type State } from "../ledger/entry.js";
import { didYouMean, nearest } from "../runtime/nearest.js";

export const USAGE = `Usage: safe-url <command> [options]

  check [files]          Report dead and hard-coded links in code, views and requests
    --dead-only          Leave out hard-coded links that work
    --max-unchecked <n>  Also fail if more links than this cannot be checked
    --strict             Also fail if some routes cannot be read
    --report-unserved    Report every redirect that no route serves, though a front end might
    --suppress-all       Write today's reports to eslint-suppressions.json, to fail on new ones only
    --format <name>      stylish (the default), github, sarif, json, or any ESLint formatter

  links [files]          List every link with its state
    --state <state>      Only those that are live, dead, foreign, muted or unchecked
    --report-unserved    As for check
    --json               Print them as JSON

  routes                 List the routes
    --links              Add where each is linked from
    --json               Print them as JSON

  migrate                Rewrite hard-coded paths to typed calls, and list what is left
    --dry-run            Print the changes, and write nothing

Options of every command:
  --settings <file>      Read settings["safe-url"] from a JSON file, not from the ESLint config
  --help, --version

Exit code: 0 if nothing is wrong, 1 if something is reported, 2 if the command could not run.`;

/** Which links are looked at, and how. */
export interface LedgerRequest {
  readonly patterns: readonly string[];
  readonly reportUnserved: boolean;
}

export interface LinksOptions extends LedgerRequest {
  readonly state: State | undefined;
  readonly isJson: boolean;
}

export interface RoutesOptions {
  readonly hasLinks: boolean;
  readonly isJson: boolean;
}

export interface CheckOptions extends LedgerRequest {
  readonly isDeadOnly: boolean;
  readonly maxUnchecked: number;
  readonly suppressesAll: boolean;
  readonly isStrict: boolean;
  readonly format: string;
}

export type Invocation = { readonly settings?: string | undefined } & (
  | { readonly command: "help" }
  | { readonly command: "version" }
  | ({ readonly command: "check" } & CheckOptions)
  | { readonly command: "migrate"; readonly isDryRun: boolean }
  | ({ readonly command: "links" } & LinksOptions)
  | ({ readonly command: "routes" } & RoutesOptions)
);

const OPTIONS = {
  strict: { type: "boolean" },
  "dead-only": { type: "boolean" },
  "max-unchecked": { type: "string" },
  "report-unserved": { type: "boolean" },
  "suppress-all": { type: "boolean" },
  state: { type: "string" },
  links: { type: "boolean" },
  format: { type: "string", short: "f" },
  "dry-run": { type: "boolean" },
  json: { type: "boolean" },
  settings: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Option = keyof typeof OPTIONS;

const COMMANDS = {
  check: [
    "strict",
    "dead-only",
    "max-unchecked",
    "report-unserved",
    "suppress-all",
    "format",
    "settings",
  ],
  links: ["state", "report-unserved", "json", "settings"],
  migrate: ["dry-run", "settings"],
  routes: ["links", "json", "settings"],
} satisfies Record<string, readonly Option[]>;

function usageError(fault: string): Error {
  return new Error(`${fault} See "safe-url --help".`);
}

function isCommand(word: string): word is keyof typeof COMMANDS {
  return Object.hasOwn(COMMANDS, word);
}

/** As with ESLint's `--max-warnings`, -1 is no limit. */
function readLimit(text = "-1"): number {
  if (!/^(\d+|-1)$/.test(text)) {
    throw usageError(`"--max-unchecked" needs a whole number, not "${text}".`);
  }
  return text === "-1" ? Infinity : Number(text);
}

function readState(text: string | undefined): State | undefined {
  const state = STATES.find((known) => known === text);
  if (text === undefined || state) return state;
  throw usageError(`There is no state "${text}". Give one of ${STATES.join(", ")}.`);
}

/** Throws for any command, option or value that is not in `USAGE`. */
export function readArguments(args: readonly string[]): Invocation {
  // Node's strict mode would refuse the same, in words that do not know the command.
  const { values, positionals, tokens } = parseArgs({
    args: [...args],
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  const [command, ...patterns] = positionals;
  if (values.help ?? command === "help") return { command: "help" };
  if (values.version) return { command: "version" };
  if (command === undefined) throw usageError("Give a command: check, links, routes or migrate.");
  if (!isCommand(command)) {
    const hint = didYouMean(nearest(command, Object.keys(COMMANDS)));
    throw usageError(`There is no command "${command}".${hint}`);
  }

  const known: readonly Option[] = COMMANDS[command];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    const option = known.find((candidate) => candidate === name);
    if (!option) {
      const flags = known.map((flag) => `--${flag}`);
      const hint = didYouMean(nearest(rawName, flags));
      throw usageError(`"${command}" has no option "${rawName}".${hint}`);
    }
    if (OPTIONS[option].type === "boolean") {
      if (value !== undefined) throw usageError(`"${rawName}" takes no value.`);
    } else if (!value || (!inlineValue && /^-\D/.test(value))) {
      throw usageError(`"${rawName}" needs a value.`);
    }
  }
  if (command !== "check" && command !== "links" && patterns.length) {
    throw usageError(`"${command}" takes no files. It works on the current folder.`);
  }

  const settings = values.settings?.toString();
  const ledger = { settings, patterns, reportUnserved: !!values["report-unserved"] };
  switch (command) {
    case "check": {
      const format = values.format?.toString() ?? "stylish";
      const maxUnchecked = readLimit(values["max-unchecked"]?.toString());
      const flags = {
        isStrict: !!values.strict,
        isDeadOnly: !!values["dead-only"],
        suppressesAll: !!values["suppress-all"],
      };
      return { command, ...ledger, ...flags, format, maxUnchecked };
    }
    case "links":
      return {
        command,
        ...ledger,
        state: readState(values.state?.toString()),
        isJson: !!values.json,
      };
    case "migrate":
      return { command, settings, isDryRun: !!values["dry-run"] };
    case "routes":
      return { command, settings, hasLinks: !!values.links, isJson: !!values.json };
  }
}
