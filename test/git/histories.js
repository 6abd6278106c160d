// The files and histories that the Git tests share.

/** Twelve one-word lines, some replaced by number. Different stems share no text, so nothing looks moved. */
export const words = (stem, changes = {}) =>
  Array.from({ length: 12 }, (_, at) => `${changes[at + 1] ?? `${stem}${at + 1}`}\n`).join("");

/** Each side gives its changes to the base, which also has a file that neither touches. */
export const fork = (base, ours, theirs) => [
  ["base", { "idle.txt": words("idle"), ...base }],
  ["ours", ours, "base"],
  ["theirs", theirs, "base"],
];

/** Both sides change one word of each file. */
export function clash(names = ["a.txt"], extra = {}) {
  const side = (changes) => Object.fromEntries(names.map((name, at) => [name, words(`word${at}x`, changes)]));
  return fork({ ...extra, ...side() }, side({ 2: "left" }), side({ 2: "right" }));
}

export const AHEAD = [
  ["ours", { "a.txt": words("word") }],
  ["theirs", { "a.txt": words("word", { 10: "right" }) }, "ours"],
];

export const TOTAL = `def order_total(lines):
    subtotal = sum(line.price * line.quantity for line in lines)
    return subtotal + shipping_cost(lines)
`;

export const shipping = (limit = 20) => `def shipping_cost(lines):
    weight = sum(line.weight * line.quantity for line in lines)
    if weight > ${limit}:
        return 12.50
    if not any(line.needs_delivery for line in lines):
        return 0
    return 4.95
`;

/** shipping_cost where it began, and in a file of its own. */
export const together = (limit) => ({ "orders.py": `${TOTAL}\n\n${shipping(limit)}` });
export const apart = (limit) => ({
  "orders.py": `from shipping import shipping_cost\n\n\n${TOTAL}`,
  "shipping.py": shipping(limit),
});

/** We move the function and they edit it where it was, which plain Git cannot merge. */
export const motion = (extra) => fork({ ...extra, ...together() }, apart(), together(25));
export const MOTION_MERGED = apart(25);

/** As `motion`, but we change the very value that they do. */
export const motionClash = (extra) => fork({ ...extra, ...together() }, apart(30), together(25));

/** The same within one file, which is all that a merge driver sees. */
export const reordered = (limit) => ({ "orders.py": `${shipping(limit)}\n\n${TOTAL}\n\n${words("x = ")}` });
export const inOrder = (limit) => ({ "orders.py": `${TOTAL}\n\n${words("x = ")}\n\n${shipping(limit)}` });

export const mapFiles = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => change(name, text)));

export const UNSAVED_WORK = { "idle.txt": words("idle", { 5: "unsaved" }), "scratch.txt": "untracked\n" };
