import ts from "typescript";

// Parsing and binding the types of the DOM, Node and Nest is most of a compilation. The registry
// shares that work between programs whose options would give the same trees.
const libraries = ts.createDocumentRegistry();

/** A host that reads a project's own files afresh, and each file in `node_modules` once. */
export function compilerHost(options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  return {
    ...host,
    getSourceFile(path, version) {
      const text = path.includes("/node_modules/") ? host.readFile(path) : undefined;
      if (text === undefined) return host.getSourceFile(path, version);
      const snapshot = ts.ScriptSnapshot.fromString(text);
      // With the text as its version, a file that a test rewrites is parsed again.
      return libraries.acquireDocument(path, options, snapshot, text, undefined, version);
    },
  };
}
