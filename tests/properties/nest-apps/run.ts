// Compiles an app and runs its entry points.
import { relative } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { compilerHost } from "../../support/compiler-host.js";
import { type Files, type TestProject, exec } from "../../support/project.js";
import type { App } from "./app.js";
import { ORIGIN } from "./feature-files.js";

/** What a link gave. */
export interface Outcome {
  readonly url?: string;
  readonly status?: number;
  readonly error?: string;
}

/** By entry point: each link's outcome by its key, or why the entry point failed. */
export type Run = Record<string, Record<string, Outcome | undefined> | string>;

/** Type-checks the project with some files replaced or added, and emits it if none is. Gives the errors. */
export function compile(project: TestProject, replaced?: Files) {
  const config = ts.getParsedCommandLineOfConfigFile(project.path("tsconfig.json"), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, "\n"));
    },
  });
  const { fileNames = [], options = {} } = config ?? {};

  const host = compilerHost(options);
  const read = host.getSourceFile.bind(host);
  host.getSourceFile = (path, version) => {
    const text = replaced?.[relative(project.directory, path)];
    return text === undefined ? read(path, version) : ts.createSourceFile(path, text, version);
  };
  const program = ts.createProgram({
    rootNames: [...fileNames, ...Object.keys(replaced ?? {}).map((file) => project.path(file))],
    options,
    host,
  });
  const errors = ts.getPreEmitDiagnostics(program);
  if (!replaced) program.emit();
  return errors.map(({ file, start = 0, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    const message = ts.flattenDiagnosticMessageText(messageText, "\n");
    return `${relative(project.directory, file?.fileName ?? ".")}: ${message}\n${line ?? ""}`;
  });
}

/** Runs each entry point of a compiled app in a process of its own, as that decides the order of loading. */
export async function runEntries(app: App, project: TestProject): Promise<Run> {
  await build({
    entryPoints: [project.path("out/main.js")],
    outfile: project.path("out/bundle.js"),
    bundle: true,
    minify: true,
    packages: "external",
    platform: "node",
    format: app.isEsm ? "esm" : "cjs",
    // The alias `src/*` is for types only, and must not be resolved here either.
    tsconfigRaw: {},
    logLevel: "silent",
  });
  const entries = [
    "main",
    "bundle",
    ...(app.hasWorker ? ["worker"] : []),
    ...(app.hasCommand ? ["command"] : []),
    ...(app.hasSeeder ? ["seed"] : []),
    ...app.features.flatMap(({ name, hasUnitTest }) => (hasUnitTest ? `${name}/${name}.spec` : [])),
  ];
  const run: Run = {};
  for (const entry of entries) {
    // The bundle also takes the other branch of the conditional module.
    const env = { BASE_URL: ORIGIN, SSO: entry === "bundle" ? "1" : "", APP_PREFIX: undefined };
    const { code, stdout, stderr } = await exec(
      process.execPath,
      [`out/${entry}.js`],
      project.directory,
      env,
    );
    run[entry] =
      code || !stdout
        ? `exit ${String(code)}: ${stderr.replace(/^.{400,}$/gm, "").replace(/^\s+at .*\n/gm, "")}`
        : (JSON.parse(stdout) as Run[string]);
  }
  return run;
}
