/** A parameter as its source declares it. A destructured one has no name. */
export interface SourceParameter {
  readonly name: string | undefined;
  readonly isRest: boolean;
}

// A comment, a quoted string, a template without substitutions, or one character.
const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|(["'])(?:\\[^]|(?!\1)[^\\])*\1|`(?:\\[^]|(?!\$\{)[^\\`])*`|[^]/g;

/**
 * Reads the parameters of `method` from its JavaScript source. Gives none for a
 * function that is not that method's own definition, such as a decorator's
 * wrapper. Stops early at a default value that only a full parser could get
 * past: a regular expression, a division or a template with substitutions.
 */
export function readParameters(source: string, method: string): SourceParameter[] {
  const parameters: SourceParameter[] = [];
  let depth = 0;
  let text = "";
  for (const [token] of source.matchAll(TOKEN)) {
    if (token === "/" || token === "`") break;
    if (token.startsWith("/")) continue;
    if (")]}".includes(token)) depth--;
    if ("([{".includes(token) && !depth++) {
      if (text.replace(/^async\s|[\s*"']/g, "") !== method) break;
      text = "";
    } else if (depth ? depth === 1 && token === "," : token === ")") {
      const [, rest, name] = /^\s*(\.{3})?\s*(?:([$\p{IDC}]+)\s*(?:=|$))?/u.exec(text) ?? [];
      if (text.trim()) parameters.push({ name, isRest: !!rest });
      if (!depth) break;
      text = "";
    } else {
      text += token;
    }
  }
  return parameters;
}
