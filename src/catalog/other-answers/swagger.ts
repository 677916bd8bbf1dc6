// Where `SwaggerModule.setup` serves its page and its documents.
import type ts from "typescript";
import { evaluate, evaluateAssuming, inEachCase } from "../../program/evaluate.js";
import type { Project } from "../../program/project.js";
import {
  type StaticValue,
  fieldOf,
  isAbsent,
  itemsOf,
  stringOf,
} from "../../program/static-value.js";
import { truthOf } from "../../program/value-tests.js";
import { looseSegments } from "../../routes/path-shape.js";
import type { Mount } from "../../routes/table.js";
import { HOLE } from "../../text/pieces.js";

/** Whether the option `raw` leaves a format on. */
function hasDocument(raw: StaticValue, format: string): boolean {
  if (raw.kind !== "array") return isAbsent(raw) || truthOf(raw) !== false;
  return itemsOf(raw).some((item) => (stringOf(item) ?? format) === format);
}

function mountsAt(page: string, options: StaticValue): Mount[] {
  const usesPrefix = truthOf(fieldOf(options, "useGlobalPrefix"));
  const mount = (path: string, reach: Mount["reach"]): Mount => {
    // Of a path that starts with a value, only the end is known.
    const end = path.slice(path.lastIndexOf(HOLE) + 1);
    const isPlaced = usesPrefix !== undefined && end === path;
    return {
      segments: looseSegments(end),
      reach,
      verb: "GET",
      spelt: isPlaced ? path : undefined,
      from: isPlaced ? (usesPrefix ? "prefix" : "root") : undefined,
    };
  };
  const documents = ["json", "yaml"]
    .filter((format) => hasDocument(fieldOf(options, "raw"), format))
    .map((format) => stringOf(fieldOf(options, `${format}DocumentUrl`)) ?? `${page}-${format}`);
  const hasPage = ["ui", "swaggerUiEnabled"].every((key) => {
    const value = fieldOf(options, key);
    return isAbsent(value) || truthOf(value) !== false;
  });
  return [
    ...(hasPage ? [mount(page, "docs")] : []),
    ...documents.map((path) => mount(path, "route")),
  ];
}

export function swaggerMounts(project: Project, call: ts.CallExpression): Mount[] {
  const [path, , , options] = call.arguments;
  const mounts = inEachCase(() => {
    const page = stringOf(evaluateAssuming(project, path, {}));
    return page === undefined ? [] : mountsAt(page, evaluateAssuming(project, options, {}));
  }).flat();
  const page = stringOf(evaluate(project, path));
  return mounts.length || page === undefined ? mounts : mountsAt(page, evaluate(project, options));
}
