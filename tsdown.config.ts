// Libraries are inlined, so that an install changes no version in an app and none of its overrides
// reaches us. Only TypeScript and Nest stay outside: they must be the app's own copies.
import { defineConfig, type UserConfig } from "tsdown";
import { licences } from "./build/licences.js";
import { requireFromVendor, vendorEntries } from "./build/vendor.js";

const shared = {
  fixedExtension: true,
  dts: false,
  tsconfig: "tsconfig.source.json",
  deps: { neverBundle: [/^@nestjs\//], onlyBundle: false },
  plugins: [licences()],
} satisfies UserConfig;

const library = { ...shared, format: ["esm", "cjs"], dts: true } satisfies UserConfig;

function usingVendor(folder: string): UserConfig {
  return {
    plugins: [licences(), requireFromVendor(folder)],
    outputOptions: { paths: { typescript: `${folder}/typescript.cjs` } },
  };
}

const runtime = {
  index: "src/runtime/index.ts",
  nest: "src/runtime/nest/index.ts",
};

export default defineConfig([
  {
    ...library,
    entry: "src/index.ts",
    outDir: "dist",
    ...usingVendor("./vendor"),
  },
  {
    ...shared,
    entry: { ...vendorEntries, typescript: "build/typescript.ts" },
    outDir: "dist/vendor",
    format: "cjs",
  },
  {
    ...shared,
    entry: "src/cli/main.ts",
    outDir: "dist/cli",
    // ESLint is CommonJS, and finds its formatters by `__dirname`.
    format: "cjs",
    deps: { alwaysBundle: ["eslint"], neverBundle: [/^jiti/], onlyBundle: false },
    ...usingVendor("../vendor"),
  },
  // ESLint looks for its formatters in this folder beside its own.
  {
    ...shared,
    entry: "node_modules/eslint/lib/cli-engine/formatters/*.js",
    outDir: "dist/cli-engine/formatters",
    fixedExtension: false,
  },
  // The plugin carries its own copy of the runtime, so one git install is complete.
  { ...library, entry: runtime, outDir: "dist/runtime" },
  { ...library, entry: runtime, outDir: "src/runtime/dist" },
]);
