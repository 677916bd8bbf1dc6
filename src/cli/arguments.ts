import { parseArgs } from "node:util";
import { didYouMean, nearest } from "../runtime/nearest.js";

export const USAGE = `Usage: safe-url <command> [options]

  check [files]        Report dead and hard-coded links in code, views and requests
    --strict           Also fail if some routes cannot be read
    --format <name>    Use this ESLint formatter (default: stylish)

  migrate              Rewrite hard-coded paths to typed calls, and list what is left
    --dry-run          Print the changes, and write nothing

  routes               List the routes
    --json             Print them as JSON

Options of every command:
  --settings <file>    Read settings["safe-url"] from a JSON file, not from the ESLint config
  --help, --version

Exit code: 0 if nothing is wrong, 1 if something is reported, 2 if the command could not run.`;

export interface CheckOptions {
  readonly patterns: readonly string[];
  readonly isStrict: boolean;
  readonly format: string;
}

export type Invocation = { readonly settings?: string | undefined } & (
  | { readonly command: "help" }
  | { readonly command: "version" }
  | ({ readonly command: "check" } & CheckOptions)
  | { readonly command: "migrate"; readonly isDryRun: boolean }
  | { readonly command: "routes"; readonly isJson: boolean }
);

const OPTIONS = {
  strict: { type: "boolean" },
  format: { type: "string", short: "f" },
  "dry-run": { type: "boolean" },
  json: { type: "boolean" },
  settings: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Option = keyof typeof OPTIONS;

const COMMANDS = {
  check: ["strict", "format", "settings"],
  migrate: ["dry-run", "settings"],
  routes: ["json", "settings"],
} satisfies Record<string, readonly Option[]>;

function usageError(fault: string): Error {
  return new Error(`${fault} See "safe-url --help".`);
}

function isCommand(word: string): word is keyof typeof COMMANDS {
  return Object.hasOwn(COMMANDS, word);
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
  if (command === undefined) throw usageError("Give a command: check, migrate or routes.");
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
    } else if (!value || (!inlineValue && value.startsWith("-"))) {
      throw usageError(`"${rawName}" needs a value.`);
    }
  }
  if (command !== "check" && patterns.length) {
    throw usageError(`"${command}" takes no files. It works on the current folder.`);
  }

  const settings = values.settings?.toString();
  switch (command) {
    case "check": {
      const format = values.format?.toString() ?? "stylish";
      return { command, settings, patterns, format, isStrict: !!values.strict };
    }
    case "migrate":
      return { command, settings, isDryRun: !!values["dry-run"] };
    case "routes":
      return { command, settings, isJson: !!values.json };
  }
}
