import ts from "typescript";
import { instanceMembers } from "../program/classes.js";
import { named } from "../runtime/names.js";
import { hasFlag, nameOf } from "../syntax/nodes.js";
import type { Controller } from "./model.js";

export function isPublic(member: ts.ClassElement): boolean {
  return (
    !hasFlag(member, ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !(member.name && ts.isPrivateIdentifier(member.name))
  );
}

/** The member that `name` would mean if it were an action, and why it is none. */
export function findNonAction(
  controller: Controller,
  name: string,
): { member: ts.ClassElement; name: string; reason: string } | undefined {
  const statics = controller.chain.flatMap(({ members }) =>
    members.filter((member) => hasFlag(member, ts.ModifierFlags.Static)),
  );
  const members = [...instanceMembers(controller.chain).values(), ...statics].map((member) => ({
    member,
    name: nameOf(member) ?? "",
  }));
  const [found] = named(name, members);
  if (!found || controller.actions.some(({ node }) => node === found.member)) return undefined;
  return { ...found, reason: reasonFor(controller, found.member) };
}

function reasonFor(controller: Controller, member: ts.ClassElement): string {
  if (hasFlag(member, ts.ModifierFlags.Static)) return "it is static";
  if (!isPublic(member)) {
    return hasFlag(member, ts.ModifierFlags.Protected) ? "it is protected" : "it is private";
  }
  if (!ts.isMethodDeclaration(member)) return "it is a property, not a method";
  return controller.whyNoAction;
}
