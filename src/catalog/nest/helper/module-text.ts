// Writes a Nest helper's options, and the module that holds it.
import type ts from "typescript";
import { isFile } from "../../../disk/files.js";
import { absolutePath, baseName, extensionOf, folderOf, joinPath } from "../../../disk/paths.js";
import { objectLiteral, stringLiteral, styleOf } from "../../../edits/style.js";
import type { Project } from "../../../program/project.js";
import type { NewFile } from "../../model.js";
import {
  type AppRouting,
  type HelperOptions,
  NEUTRAL,
  OPTION_NAMES,
  type OptionName,
  optionsFor,
} from "./options.js";

/** Gives the name by which new code can use an export of `@nestjs/common`. */
export type NestName = (exported: string) => string;

/** An option's value as code. Nothing if it is the default, or is not known. */
export function optionText(
  file: ts.SourceFile,
  { globalPrefix, exclude = [], versioning, adapter, modulePaths = {} }: HelperOptions,
  name: OptionName,
  nest: NestName,
): string | undefined {
  const quote = (text: string): string => stringLiteral(file, text);
  switch (name) {
    case "globalPrefix":
      return globalPrefix ? quote(globalPrefix) : undefined;
    case "adapter":
      return adapter === "fastify" ? quote(adapter) : undefined;
    case "exclude": {
      const items = exclude.map(({ path, verb }) =>
        verb === "ALL"
          ? quote(path)
          : `{ path: ${quote(path)}, method: ${nest("RequestMethod")}.${verb} }`,
      );
      return items.length ? `[${items.join(", ")}]` : undefined;
    }
    case "versioning": {
      if (!versioning) return undefined;
      const { prefix, defaultVersions } = versioning;
      const versions = defaultVersions.map((version) =>
        version === NEUTRAL ? nest("VERSION_NEUTRAL") : quote(version),
      );
      const text = versions.length > 1 ? `[${versions.join(", ")}]` : versions[0];
      return objectLiteral(file, [
        { key: "type", text: `${nest("VersioningType")}.URI` },
        ...(prefix === "v" ? [] : [{ key: "prefix", text: prefix ? quote(prefix) : "false" }]),
        ...(text ? [{ key: "defaultVersion", text }] : []),
      ]);
    }
    case "modulePaths": {
      const entries = Object.entries(modulePaths).map(([key, path]) => ({
        key,
        text: path === null ? "null" : quote(path),
      }));
      return entries.length ? objectLiteral(file, entries) : undefined;
    }
  }
}

function moduleText(
  model: ts.SourceFile,
  routing: AppRouting,
  runtime: string,
  doubt: string | undefined,
): string {
  const { semicolon, newline, indent } = styleOf(model);
  const wanted = optionsFor(routing);
  const options = { ...wanted, exclude: wanted.exclude ?? routing.config.exclusions };
  const names = new Set<string>();
  const lines = OPTION_NAMES.flatMap((name) => {
    const text = optionText(model, options, name, (exported) => (names.add(exported), exported));
    return [
      ...(wanted[name] === undefined
        ? [`// The app's ${name} could not be read in full. Complete it here.`]
        : []),
      ...(text ? [`${name}: ${text},`] : []),
    ];
  });
  const importLine = (imported: readonly string[], from: string): string =>
    `import { ${imported.join(", ")} } from ${stringLiteral(model, from)}${semicolon}`;
  const literal = lines.length
    ? ["{", ...lines.map((line) => indent + line), "}"].join(newline)
    : "";
  return [
    ...(names.size ? [importLine([...names].sort(), "@nestjs/common")] : []),
    importLine(["createUrlHelper"], runtime),
    "",
    ...(doubt ? [`// Check these options against the running app, as ${doubt}.`] : []),
    `export const url = createUrlHelper(${literal})${semicolon}`,
    "",
  ].join(newline);
}

/** The module of a new helper, beside `model` and in its style. `taken` are the names of other new files. */
export function newHelperFile(
  { program }: Project,
  model: ts.SourceFile,
  app: {
    readonly routing: AppRouting;
    readonly injectedFrom?: string | undefined;
    readonly doubtAboutSetup?: string | undefined;
  },
  taken: readonly string[],
): NewFile | undefined {
  const [dir, ext] = [folderOf(model.fileName), extensionOf(model.fileName)];
  const stem = baseName(model.fileName, ext);
  const isFree = (base: string): boolean =>
    [".ts", ".tsx", ".mts", ".cts", ".js", "/index.ts"].every((ending) => {
      const fileName = base + ending;
      return !taken.includes(fileName) && !program.getSourceFile(fileName) && !isFile(fileName);
    });
  // With `baseUrl`, a file called url.ts there would take the place of Node's own "url".
  const { baseUrl } = program.getCompilerOptions() as { baseUrl?: string };
  const stems = [
    ...(baseUrl && absolutePath(baseUrl) === dir ? [] : ["url"]),
    "url-helper",
    `${stem}.url`,
  ];
  const base = stems.map((name) => joinPath(dir, name)).find(isFree);
  const text = moduleText(
    model,
    app.routing,
    app.injectedFrom ?? "safe-url-runtime/nest",
    app.doubtAboutSetup,
  );
  return base ? { fileName: base + (ext === ".tsx" ? ".ts" : ext), text } : undefined;
}
