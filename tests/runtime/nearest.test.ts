import { expect, it } from "vitest";
import { nearest } from "../../src/runtime/nearest.js";

it.each([
  ["signInPgae", "signInPage"],
  ["singInPage", "signInPage"],
  ["signinpage", "signInPage"],
  ["signIn", "signInPage"],
  ["shwo", "show"],
  ["identity", "id"],
  ["userId", "id"],
])("takes %s for a slip of %s", (written, meant) => {
  expect(nearest(written, ["other", meant])).toBe(meant);
});

it.each([
  ["signUpPage", "signInPage"],
  ["signup", "signin"],
  ["unfollow", "follow"],
  ["addUser", "getUser"],
  ["turnOn", "turnOff"],
])("does not take %s for %s", (written, other) => {
  expect(nearest(written, [other])).toBeUndefined();
});
