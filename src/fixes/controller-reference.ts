import type ts from "typescript";
import type { Catalog } from "../catalog/catalog.js";
import type { Controller } from "../catalog/model.js";
import { runsOnLoad } from "../program/syntax.js";
import { controllersNamed } from "../calls/controller-lookup.js";
import { closesCycle } from "./cycles.js";
import { existingImport, isLoaded, referTo } from "../edits/import-reference.js";
import type { Reference } from "../edits/rewrite.js";
import { stringLiteral } from "../edits/style.js";

/** How a typed call names its controller. */
export interface ControllerReference {
  readonly reference: Reference;
  /** `<UsersController>` in the type-only form, else empty. */
  readonly typeArguments: string;
  /** The call's first argument. */
  readonly argument: string;
}

export const THIS_CONTROLLER: ControllerReference = {
  reference: { text: "this", imports: [] },
  typeArguments: "",
  argument: "this",
};

/**
 * Names a controller by its class or, where importing that would close a
 * cycle, by its type and name. `nameable` are those that the helper looks names up in.
 */
export function referToController(
  catalog: Catalog,
  site: ts.Node,
  controller: Controller,
  nameable: readonly Controller[],
): ControllerReference | undefined {
  const { project } = catalog;
  const { node, className, name } = controller;
  const [file, home] = [site.getSourceFile(), node.getSourceFile()];
  if (file === home && runsOnLoad(site) && site.pos < node.end) return undefined;

  const existing = existingImport(project, site, node);
  const asType =
    file !== home && !(existing && isLoaded(existing)) && closesCycle(catalog, file, home);
  const [namesake, ...others] = controllersNamed(nameable, name);
  const isNameable = namesake === controller && !others.length;
  if (
    asType &&
    (!isNameable || node.typeParameters?.some((parameter) => !parameter.default) || !node.name)
  ) {
    return undefined;
  }

  const reference = referTo(
    project,
    site,
    node,
    [className === "default" ? `${name}Controller` : className],
    asType,
  );
  if (!reference) return undefined;
  return asType
    ? { reference, typeArguments: `<${reference.text}>`, argument: stringLiteral(file, name) }
    : { reference, typeArguments: "", argument: reference.text };
}
