// Build tools rename classes and parameters. These are the traces they leave.

/** esbuild's `page2` and `_a`, Rollup's `page$1`, TypeScript's `page_1`, Babel's `_x`. */
export function parameterLooksRenamed(name: string): boolean {
  return /([2-9]|[$_\d]\d)$|^_[a-z]$/.test(name);
}

/** A bundler's `_HomeController`, `HomeController2` or `home_default`, or a minifier's `e`. */
export function classLooksRenamed(name: string): boolean {
  return /^_|\d$|default$|^.{0,3}$/.test(name);
}

/** Whether a class called `name` could have been called `original` in the source. */
export function mayBeRenamed(name: string, original: string): boolean {
  const stem = name.replace(/[$_]?\d+$/, "");
  return (
    /^_?[\w$]{0,3}$|default$/.test(name) ||
    [name, stem].some((text) => text === original || text.endsWith(`_${original}`))
  );
}

/** Whether a method only forwards its arguments to a function with the real parameters. */
export function looksWrapped(methodSource: string): boolean {
  return /\.apply\(\s*this,\s*arguments\b/.test(methodSource);
}

/**
 * Whether names of one or two letters may be a minifier's. `tsx` strips
 * whitespace but keeps names, and shows it by its `__name` helper.
 */
export function looksMinified(classSource: string): boolean {
  return (
    !classSource.includes("__name(") &&
    /^.*$|^class [\w$]{1,3} (\{|extends)|static\s*\{\s*[\w$]{1,3}\(this,|\)\{[^]*\}\}$/.test(
      classSource,
    )
  );
}
