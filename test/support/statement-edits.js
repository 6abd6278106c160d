// Three small functions, and edits of their statements whose fate can be followed by number.

export const STYLES = {
  "a.js": { open: (head) => `${head} {`, close: ["}"], end: ";", define: "function" },
  "a.py": { open: (head) => `${head}:`, close: [], end: "", define: "def" },
};

/** A block is `{ head, body }`. Every statement has a number that no other has. */
const FUNCTIONS = [0, 1, 2].map((id) => {
  const call = (at) => `step${id}x${at}(order, limit, ${100 + 10 * id + at})`;
  return {
    head: `work${id}(order)`,
    body: [
      call(0),
      call(1),
      { head: `if (ready${id})`, body: [call(2), call(3)] },
      call(4),
      `work${(id + 1) % 3}(order)`,
    ],
  };
});

function render(functions, { open, close, end, define }) {
  const linesOf = (node) =>
    typeof node === "string"
      ? [node + end]
      : [open(node.head), ...node.body.flatMap(linesOf).map((line) => `    ${line}`), ...close];
  return functions.map((own) => `${define} ${linesOf(own).join("\n")}\n`).join("\n");
}

const blocksOf = (node) => (typeof node === "string" ? [] : [node, ...node.body.flatMap(blocksOf)]);
export const EDITS = {
  change: (body, at, mark) =>
    typeof body[at] === "string" && body.splice(at, 1, body[at].replace(/\d+\)$/, `${mark})`)),
  insert: (body, at, mark) => body.splice(at, 0, `note(order, ${mark})`),
  remove: (body, at) => body.length > 1 && body.splice(at, 1),
  wrap: (body, at, mark) => body.splice(at, 0, { head: `if (flag(${mark}))`, body: body.splice(at, 2) }),
  unwrap: (body, at) => body[at].body && body.splice(at, 1, ...body[at].body),
  move: (body, at, _, elsewhere) =>
    body.length > 2 &&
    !blocksOf({ body: body.slice(at, at + 2) }).includes(elsewhere) &&
    elsewhere.body.push(...body.splice(at, 2)),
};

function edited(edits, firstMark) {
  const functions = structuredClone(FUNCTIONS);
  for (const [nth, { kind, block, at, to }] of edits.entries()) {
    const blocks = functions.flatMap(blocksOf);
    const { body } = blocks[block % blocks.length];
    EDITS[kind](body, at % body.length, firstMark + nth, blocks[to % blocks.length]);
  }
  return functions;
}

/** The base and both sides of the file `name`. */
export const versionsAfter = (name, ours, theirs) =>
  [FUNCTIONS, edited(ours, 700), edited(theirs, 800)].map((functions) => render(functions, STYLES[name]));

export const numbersIn = (text) => text.match(/\b\d{3}\b/g) ?? [];
