import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ESLint, type Linter } from "eslint";
import { defineConfig } from "eslint/config";
import ts from "typescript";
import tseslint from "typescript-eslint";
import plugin from "../../src/index.js";
import { compilerHost } from "./compiler-host.js";
import { ROOT } from "./paths.js";

export type Files = Record<string, string>;

export interface ProjectOptions {
  /** The folder to create it under, whose `node_modules` it uses. */
  home?: string;
  type?: "module" | "commonjs";
  compilerOptions?: Record<string, unknown>;
}

export interface LintOptions {
  fix?: boolean;
  files?: string[];
  config?: Parameters<typeof defineConfig>;
}

export const DECORATORS = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** For code that needs neither the DOM's types nor Node's, which each new process would parse. */
export const FEW_TYPES = { lib: ["es2022"], types: [] };

/**
 * Runs a command to its end. Any exit code is a result. A command that has none, as it was killed
 * or did not start, is an exception: 1 would pass for "something was reported".
 */
export function exec(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve, reject) => {
    execFile(
      command,
      args,
      { cwd, env: { ...process.env, ...env }, maxBuffer: 1e8 },
      (error, stdout, stderr) => {
        const code = error ? error.code : 0;
        if (typeof code === "number") {
          resolve({ code, stdout, stderr });
          return;
        }
        const signal = error?.signal;
        const fate = signal ? `was killed by ${signal}` : `could not run (${String(code)})`;
        const message = `${[command, ...args].join(" ")} ${fate}.\n${stderr}`;
        reject(Object.assign(new Error(message, { cause: error }), { signal, stderr }));
      },
    );
  });
}

/** The output of a command that must succeed. */
export async function output(...parameters: Parameters<typeof exec>) {
  const { code, stdout, stderr } = await exec(...parameters);
  if (code) {
    throw new Error(`${[parameters[0], ...parameters[1]].join(" ")} failed:\n${stdout}\n${stderr}`);
  }
  return stdout;
}

/** A user's project on disk, to lint, compile and run. */
export class TestProject {
  readonly directory: string;

  constructor(
    files: Files,
    { home = ROOT, type = "module", compilerOptions }: ProjectOptions = {},
  ) {
    mkdirSync(join(home, ".scratch"), { recursive: true });
    this.directory = mkdtempSync(join(home, ".scratch/project-"));
    // A copy, unlike the workspace's link, finds the Nest version beside the project.
    for (const part of ["package.json", "dist"]) {
      cpSync(join(ROOT, "src/runtime", part), this.path(`node_modules/safe-url-runtime/${part}`), {
        recursive: true,
      });
    }
    const defaults = {
      target: "es2022",
      module: "nodenext",
      strict: true,
      skipLibCheck: true,
      types: ["node"],
      rootDir: "src",
      outDir: "out",
    };
    this.write({
      "package.json": JSON.stringify({ type }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...defaults, ...compilerOptions },
        include: ["src"],
      }),
      ...files,
    });
  }

  path(file: string) {
    return join(this.directory, file);
  }

  read(file: string) {
    return readFileSync(this.path(file), "utf8");
  }

  write(files: Files) {
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), text);
    }
  }

  eslint({ fix = false, config = [] }: LintOptions = {}) {
    const languageOptions = {
      parser: tseslint.parser,
      parserOptions: { projectService: true, tsconfigRootDir: this.directory },
    };
    const overrideConfig = defineConfig(
      { extends: [plugin.configs.recommended], languageOptions },
      ...config,
    );
    return new ESLint({ cwd: this.directory, overrideConfigFile: true, overrideConfig, fix });
  }

  /** The messages by file, for files that have any. Fixes are written to disk. */
  async lint(options: LintOptions = {}): Promise<Record<string, Linter.LintMessage[] | undefined>> {
    const eslint = this.eslint(options);
    const results = await (options.files
      ? eslint.lintFiles(options.files)
      : this.#lintSources(eslint));
    await ESLint.outputFixes(results);
    return Object.fromEntries(
      results
        .filter(({ messages }) => messages.length)
        .map(({ filePath, messages }) => [relative(this.directory, filePath), messages]),
    );
  }

  /**
   * Lints `src` in order of name. Given the folder, ESLint takes files as their reads happen to end,
   * and of two files that link to each other, the order decides which one may import the class.
   */
  async #lintSources(eslint: ESLint) {
    const results: ESLint.LintResult[] = [];
    const names = readdirSync(this.path("src"), { recursive: true, encoding: "utf8" }).sort();
    for (const file of names.map((name) => this.path(`src/${name}`))) {
      if (!(await eslint.isPathIgnored(file))) results.push(...(await eslint.lintFiles(file)));
    }
    if (!results.length) throw new Error(`Nothing in ${this.path("src")} was linted.`);
    return results;
  }

  /** Compiles into `out`, and gives tsc's errors. */
  compile() {
    const { config } = ts.readConfigFile(this.path("tsconfig.json"), (file) =>
      ts.sys.readFile(file),
    ) as { config?: unknown };
    const { fileNames, options, errors } = ts.parseJsonConfigFileContent(
      config,
      ts.sys,
      this.directory,
      undefined,
      this.path("tsconfig.json"),
    );
    const program = ts.createProgram(fileNames, options, compilerHost(options));
    program.emit();
    return [...errors, ...ts.getPreEmitDiagnostics(program)].map(
      ({ file, messageText }) =>
        `${relative(this.directory, file?.fileName ?? this.directory)}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  }

  /** Runs a script and parses what it prints as JSON. */
  async run<Printed = unknown>(script: string, ...args: string[]): Promise<Printed> {
    return JSON.parse(await output(process.execPath, [script, ...args], this.directory)) as Printed;
  }
}

/** A file's text with one fix or suggestion applied. */
export function applyFix(
  text: string,
  { range: [start, end], text: replacement }: { range: [number, number]; text: string },
) {
  return text.slice(0, start) + replacement + text.slice(end);
}
