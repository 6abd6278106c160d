// Generated programs, with moves and edits that can be applied to them in either order.
import fc from "fast-check";

const FILES = ["a", "b", "c", "d"];

const STYLES = {
  braces: {
    open: (name) => `function ${name}(input) {`,
    close: ["}"],
    end: ";",
    gap: 1,
    wrapper: ["namespace Outer {", "}"],
  },
  indented: { open: (name) => `def ${name}(input):`, close: [], end: "", gap: 2, wrapper: ["class Outer:"] },
};

const statement = (id, at, value) => `total${id} = step${id}x${at}(total${id}, input, ${value})`;

function renderFunction({ id, statements, comment }, style) {
  const body = statements.map((text) => `    ${text}${style.end}`);
  return [...(comment ? [comment] : []), style.open(`work${id}`), ...body, ...style.close];
}

/** `layout` maps each file to the ids of its functions. Files in `wrapped` put them one level in. */
export function render(functions, { layout, wrapped = [] }, styleName) {
  const style = STYLES[styleName];
  const files = Object.entries(layout).map(([file, ids]) => {
    const blocks = ids.filter((id) => functions[id]).map((id) => renderFunction(functions[id], style).join("\n"));
    const body = blocks.join("\n".repeat(style.gap + 1));
    const [open, ...close] = style.wrapper;
    const lines = wrapped.includes(file) ? [open, body.replace(/^(?=.)/gm, "    "), ...close] : [body];
    return [file, `${lines.join("\n")}\n`];
  });
  return new Map(files);
}

const EDITS = {
  change: (fn, at, mark) => ({
    ...fn,
    statements: fn.statements.with(at, fn.statements[at].replace(/\d+\)$/, `${mark})`)),
  }),
  insert: (fn, at, mark) => ({ ...fn, statements: fn.statements.toSpliced(at + 1, 0, `note${mark}(total${fn.id})`) }),
  remove: (fn, at) => ({ ...fn, statements: fn.statements.toSpliced(at, 1) }),
  comment: (fn, _, mark) => ({ ...fn, comment: `// remark${mark}` }),
};

/** Gives the edited functions, and the new words that must survive any merge. */
export function applyEdits(functions, edits, firstMark) {
  const result = [...functions];
  const marks = [];
  for (const [n, { id, kind, at }] of edits.entries()) {
    result[id] = EDITS[kind](result[id], at % result[id].statements.length, firstMark + n);
    if (kind !== "remove") marks.push(`${firstMark + n}`);
  }
  return { functions: result, marks };
}

function layoutOf(places) {
  const layout = {};
  for (const { id, file } of places.toSorted((a, b) => a.rank - b.rank || a.id - b.id))
    layout[file] = [...(layout[file] ?? []), id];
  return layout;
}

/** A program, a reorganisation of it, and edits to distinct functions by the editor and by the mover. */
export const reorganisations = fc.integer({ min: 2, max: 8 }).chain((count) => {
  const each = (arbitrary) => fc.array(arbitrary, { minLength: count, maxLength: count });
  const edit = fc.record({
    by: fc.constantFrom("editor", "editor", "mover", "nobody"),
    kind: fc.constantFrom(...Object.keys(EDITS)),
    at: fc.nat(5),
  });
  const place = fc.record({ file: fc.constantFrom(...FILES), rank: fc.nat(count) });
  return fc
    .record({
      style: fc.constantFrom(...Object.keys(STYLES)),
      sizes: each(fc.integer({ min: 3, max: 6 })),
      homes: each(fc.constantFrom("a", "b")),
      moves: each(fc.option(place, { nil: undefined, freq: 2 })),
      wrapped: fc.subarray(["c", "d"]),
      edits: each(edit),
    })
    .map(({ style, sizes, homes, moves, wrapped, edits }) => {
      const before = homes.map((file, id) => ({ id, file, rank: id }));
      const editsBy = (who) => edits.flatMap((item, id) => (item.by === who ? { ...item, id } : []));
      return {
        style,
        functions: sizes.map((size, id) => ({
          id,
          statements: Array.from({ length: size }, (_, at) => statement(id, at, 10 + at)),
        })),
        before: { layout: layoutOf(before) },
        after: { layout: layoutOf(before.map((home, id) => ({ ...home, ...moves[id] }))), wrapped },
        editor: editsBy("editor"),
        mover: editsBy("mover"),
      };
    });
});
