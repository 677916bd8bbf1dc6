import { defineConfig, type UserConfig } from "tsdown";

const shared = {
  format: ["esm", "cjs"],
  dts: true,
  fixedExtension: true,
  tsconfig: "tsconfig.source.json",
  deps: { neverBundle: [/^@nestjs\//, "path-to-regexp"] },
} satisfies UserConfig;

const runtime = {
  index: "src/runtime/index.ts",
  nest: "src/runtime/nest/index.ts",
};

export default defineConfig([
  { ...shared, entry: "src/index.ts", outDir: "dist" },
  // The plugin carries its own copy of the runtime, so one git install is complete.
  { ...shared, entry: runtime, outDir: "dist/runtime" },
  { ...shared, entry: runtime, outDir: "src/runtime/dist" },
]);
