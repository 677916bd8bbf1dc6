import type { Project } from "../program/project.js";
import { importEdits } from "./import-edits.js";
import { findOrphans, removalEdits } from "./orphans.js";
import { type Edit, type ImportNeed, type Rewrite, insert } from "./rewrite.js";

/**
 * Fixes that edit a file's imports overlap, so ESLint applies one of them a
 * pass and gives up after ten. Beyond this many passes they are made as one.
 */
const MAX_PASSES = 4;

/** One replacement that holds all the edits of a fix. */
export interface Fix {
  readonly range: readonly [number, number];
  readonly text: string;
}

export interface FixContext {
  readonly project: Project;
  /** The file as ESLint has it. The parser's copy has its shebang turned into a comment. */
  readonly text: string;
}

function merge(text: string, edits: readonly Edit[]): Fix {
  const sorted = [...edits].sort((a, b) => a.start - b.start || a.end - b.end);
  const start = sorted[0]?.start ?? 0;
  let end = start;
  let merged = "";
  for (const edit of sorted) {
    merged += text.slice(end, edit.start) + edit.text;
    end = Math.max(end, edit.end);
  }
  return { range: [start, end], text: merged };
}

function needsOf(rewrites: readonly Rewrite[]): {
  imports: ImportNeed[];
  shared: Edit[];
} {
  const references = rewrites.flatMap((rewrite) => rewrite.references ?? []);
  // Where one rewrite needs a value and another its type, the value serves both.
  const imports = references
    .flatMap((reference) => reference.imports)
    .sort((a, b) => +b.isTypeOnly - +a.isTypeOnly);
  const shared = references.flatMap((reference) => reference.shared ?? []);
  return {
    imports: [...new Map(imports.map((need) => [need.local, need])).values()],
    shared: [
      ...new Map(shared.map((edit) => [`${String(edit.start)} ${edit.text}`, edit])).values(),
    ],
  };
}

/** One fix that makes the rewrites, with the imports that they add and leave unused. */
export function fixFor(
  { project, text }: FixContext,
  rewrites: readonly [Rewrite, ...Rewrite[]],
  extra: readonly Edit[] = [],
): Fix {
  const file = rewrites[0].node.getSourceFile();
  const { imports, shared } = needsOf(rewrites);
  const { removed } = findOrphans(project, rewrites);
  const header = imports.length ? importEdits(file, text, imports, removed) : [];
  return merge(text, [
    ...extra,
    ...header,
    ...shared,
    ...removalEdits(removed),
    ...rewrites.flatMap(({ edits }) => edits),
  ]);
}

/** The fixes for the rewrites that one rule has for one file. Those that would break the build get none. */
export function composeFixes(
  context: FixContext,
  rewrites: readonly Rewrite[],
): ReadonlyMap<Rewrite, Fix> {
  const { causes, blocked } = findOrphans(context.project, rewrites);
  const safe = rewrites.filter((rewrite) => !blocked.has(rewrite));
  const { imports, shared } = needsOf(safe);

  const together: Rewrite[] = [];
  if (imports.length + shared.length + causes.size > MAX_PASSES) {
    for (const rewrite of [...safe].sort((a, b) => a.node.pos - b.node.pos)) {
      const reachesOut =
        causes.has(rewrite) ||
        rewrite.references?.some(
          (reference) => reference.imports.length > 0 || reference.shared?.length,
        );
      if (reachesOut && rewrite.node.pos >= (together.at(-1)?.node.end ?? 0)) {
        together.push(rewrite);
      }
    }
  }
  const [first, ...others] = together;
  const joint = first && fixFor(context, [first, ...others]);
  const fixes = new Map(joint ? together.map((rewrite) => [rewrite, joint]) : []);

  for (const rewrite of safe) {
    // Reaching to the file's start makes rewrites that share a constant take turns, so the last one sees it unused.
    if (!fixes.has(rewrite)) {
      fixes.set(rewrite, fixFor(context, [rewrite], causes.has(rewrite) ? [insert(0, "")] : []));
    }
  }
  return fixes;
}
