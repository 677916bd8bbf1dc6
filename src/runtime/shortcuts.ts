// The common case, single values, in one pass. Anything else is left to the draft.
// The hot functions here create no closures, as that would cost an allocation for each URL.
import { encodeSegment } from "./draft.js";
import { encode } from "./encoding.js";
import { type CallSteps, type Plan, type Shortcuts, type Slot, rankOf } from "./plan.js";
import { writeCall } from "./write-call.js";
import { directLayout, fill, writePath } from "./write-path.js";

/** A URL's encoded values: first the path's, by the position of their keys, then the query's. */
type Cells = (string | undefined)[];

/** Keys are unbounded if they come from a request, so the slots kept for them are capped. */
const MAX_SLOTS = 256;

function createShortcuts(plan: Plan): Shortcuts {
  const { label, bindings, keys, wildcards } = plan;
  const byName = new Map<string, Slot | null>(
    keys.map((key, cell) => [
      key,
      wildcards & (1 << cell) ? null : { key, cell, extra: undefined },
    ]),
  );
  const names = Array<string>(bindings.length + 1).fill("");
  const byPosition = bindings.map(({ name, source, isRest }, index) => {
    if (!name || rankOf(bindings, name) < index) return undefined;
    names[index] = `${encode(label, name, name)}=`;
    const inQuery = { key: name, cell: keys.length + index, extra: undefined };
    if (!byName.has(name)) byName.set(name, inQuery);
    if (isRest || (source === "path" && !keys.includes(name))) return undefined;
    return source === "query" ? inQuery : (byName.get(name) ?? undefined);
  });
  const [firsts = [], nexts = []] = ["?", "&"].map((start) => names.map((name) => start + name));
  const shortcuts = { byPosition, byName, firsts, nexts, direct: directLayout(plan) };
  return { ...shortcuts, call: callSteps(plan, shortcuts) };
}

function callSteps(
  { label, keys }: Plan,
  { byPosition, firsts, nexts, direct }: Omit<Shortcuts, "call">,
): CallSteps | undefined {
  if (!direct) return undefined;
  const { positions, texts } = direct;
  const path = positions.map((position, order) => ({
    index: byPosition.findIndex((slot) => slot?.cell === position),
    key: keys[position] ?? "",
    text: texts[order] ?? "",
    next: "",
  }));
  if (path.some(({ index }) => index < 0)) return undefined;
  const query = byPosition.flatMap((slot, index) =>
    slot && slot.cell < keys.length
      ? []
      : { index, key: slot?.key ?? "", text: firsts[index] ?? "", next: nexts[index] ?? "" },
  );
  return { label, path, end: texts.at(-1) ?? "", query };
}

function writeCells(plan: Plan, { firsts, nexts, direct }: Shortcuts, cells: Cells): string {
  let url = (direct && fill(direct, cells)) ?? writePath(plan, cells);
  let starts = firsts;
  for (let cell = plan.keys.length, rank = 0; cell < cells.length; cell++, rank++) {
    const value = cells[cell];
    if (value === undefined) continue;
    url = url + (starts[rank] ?? "") + value;
    starts = nexts;
  }
  return url;
}

export function writePositional(plan: Plan, values: readonly unknown[]): string | undefined {
  const shortcuts = (plan.shortcuts ??= createShortcuts(plan));
  const { call, byPosition } = shortcuts;
  const url = call && values.length <= byPosition.length ? writeCall(call, values) : undefined;
  if (url) return url;

  const { label, keys } = plan;
  const cells: Cells = new Array<undefined>(keys.length + values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value == null) continue;
    const slot = byPosition[index];
    if (!slot || typeof value === "object") return undefined;
    const { key, cell } = slot;
    cells[cell] = cell < keys.length ? encodeSegment(label, key, value) : encode(label, key, value);
  }
  return writeCells(plan, shortcuts, cells);
}

function addSlot({ label, keys, bindings }: Plan, { byName }: Shortcuts, key: string): Slot {
  const name = `${encode(label, key, key)}=`;
  const slot = { key, cell: keys.length + rankOf(bindings), extra: [name, `&${name}`] as const };
  if (byName.size < MAX_SLOTS) byName.set(key, slot);
  return slot;
}

export function writeNamed(plan: Plan, values: Record<string, unknown>): string | undefined {
  const shortcuts = (plan.shortcuts ??= createShortcuts(plan));
  const { label, keys } = plan;
  const cells: Cells = new Array<undefined>(keys.length + shortcuts.firsts.length);
  for (const key in values) {
    const value = values[key];
    if (value == null || !Object.prototype.hasOwnProperty.call(values, key)) continue;
    const slot = shortcuts.byName.get(key);
    if (slot === null || typeof value === "object" || typeof value === "function") return undefined;
    const { cell, extra } = slot ?? addSlot(plan, shortcuts, key);
    const text = cell < keys.length ? encodeSegment(label, key, value) : encode(label, key, value);
    const before = cells[cell];
    cells[cell] = extra ? (before ? before + extra[1] : extra[0]) + text : text;
  }
  return writeCells(plan, shortcuts, cells);
}
