/** Offsets into a template's text as ESLint has it. */
export type Range = readonly [number, number];

/** A name or a key in a template. */
export interface TemplateWord {
  readonly text: string;
  /** With its quotes, if it has any. */
  readonly range: Range;
  /** The quote around it; empty for a bare key. */
  readonly quote: string;
}

/** One key of a call's named values. */
export interface TemplateValue {
  readonly key: TemplateWord;
  /** Whether the key is also the value, as in `{ id }`. */
  readonly isShorthand?: boolean | undefined;
  /** Absent unless the value is written out. `null` also stands for `undefined` and `nil`. */
  readonly literal?:
    { readonly value: string | number | boolean | null; readonly range: Range } | undefined;
}

export interface TemplateValues {
  readonly range: Range;
  readonly entries: readonly TemplateValue[];
  /** Whether there may be more keys, as in a variable or a spread. */
  readonly isOpen: boolean;
}

/** A helper call in a template. It takes two strings: the names, or a route and an action. */
export interface TemplateCall {
  /** Each name is absent unless it is written as a string. */
  readonly action: TemplateWord | undefined;
  readonly controller: TemplateWord | undefined;
  /** Absent where the call passes none. So are the `params` and `query` of its options. */
  readonly values?: TemplateValues | undefined;
  readonly params?: TemplateValues | undefined;
  readonly query?: TemplateValues | undefined;
  /** Whether a query may be appended to the URL by hand. */
  readonly isExtended?: boolean | undefined;
}
