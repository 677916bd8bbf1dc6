// Keeps a URL the same text in an HTML attribute, whether or not the template escapes it.

/** The character references that HTML reads even without their semicolon. */
const BARE_REFERENCES =
  "amp|lt|gt|quot|nbsp|iexcl|cent|pound|curren|yen|brvbar|sect|uml|copy|ord[fm]|[lr]aquo|not|shy|reg|" +
  "macr|deg|plusmn|sup[123]|acute|micro|para|middot|cedil|frac(?:14|12|34)|iquest|times|divide|" +
  "szlig|eth|thorn|aelig|[a-z](?:grave|acute|circ|tilde|uml|ring|cedil|slash)";

// A quote or bracket; or the first letter of a key that would read as a reference, as in `&copy_id=`.
const UNSAFE = new RegExp(
  `['"<>\`]|(?<=&)(?=(?:${BARE_REFERENCES})(?![a-z\\d=])|[a-z\\d]+;)[a-z]`,
  "gi",
);

export function toAttributeText(url: string): string {
  return url.replace(UNSAFE, (unsafe) => `%${unsafe.charCodeAt(0).toString(16).toUpperCase()}`);
}
