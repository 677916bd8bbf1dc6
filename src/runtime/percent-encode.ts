// encodeURIComponent leaves JavaScript for each call, which on short text costs more than the work.

/** The escapes of Latin-1, by character code. Empty for a character that stays. */
const ESCAPES = Array.from({ length: 256 }, (_, code) =>
  encodeURIComponent(String.fromCharCode(code)).replace(/^.$/, ""),
);
const IS_KEPT = Uint8Array.from(ESCAPES, (escape) => Number(!escape));

/** Past so many escapes, joining them here is the slower way. */
const MAX_ESCAPES = 4;

function encodeNatively(text: string): string | undefined {
  try {
    return encodeURIComponent(text);
  } catch {
    return undefined;
  }
}

function encodeFrom(text: string, first: number): string | undefined {
  let encoded = "";
  let start = 0;
  let escapes = 0;
  for (let index = first; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 255) return encodeNatively(text);
    if (IS_KEPT[code]) continue;
    if (++escapes > MAX_ESCAPES) return encodeNatively(text);
    if (start < index) encoded += text.slice(start, index);
    encoded += ESCAPES[code] ?? "";
    start = index + 1;
  }
  return start < text.length ? encoded + text.slice(start) : encoded;
}

/** What `encodeURIComponent` gives, or nothing for malformed Unicode. */
export function percentEncode(text: string): string | undefined {
  const { length } = text;
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    if (code > 255 || !IS_KEPT[code]) return encodeFrom(text, index);
  }
  return text;
}
