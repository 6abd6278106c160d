// Branches off `ours`, of which some collide.
import { Repository } from "../support/repository.js";

export const fees = (name = "tax") =>
  `def ${name}(order):\n    total = sum(item.price for item in order.items)\n    return round(total / 5, 2)\n`;
export const ship = (limit = 20) =>
  `def ship(order):\n    if order.weight > ${limit}:\n        return heavy_rate(order.zone)\n    return light_rate(order.zone) + order.packing\n`;

export const BRANCHES = {
  call: { "bill.py": "from fees import tax\n\ntax(None)\n" },
  edit: { "ship.py": `${ship(99)}\n\nZONES = 3\n` },
  note: { "note.txt": "more\n" },
  rename: { "fees.py": fees("duty") },
  rival: { "ship.py": `${ship(55)}\n\nZONES = 3\n` },
  split: { "ship.py": "ZONES = 3\n", "fees.py": `${fees()}\n\n${ship()}` },
};

export const BASE = { "fees.py": fees(), "ship.py": `${ship()}\n\nZONES = 3\n`, "note.txt": "note\n" };

export const withBranches = (branches = BRANCHES, base = BASE) =>
  new Repository([["ours", base], ...Object.entries(branches).map(([name, changes]) => [name, changes, "ours"])]);

export const pick = (...names) => Object.fromEntries(names.map((name) => [name, BRANCHES[name]]));

/** Makes a bare clone, and gives a function that runs the command there. */
export function inBareClone(repo, ...options) {
  repo.git("clone", "-q", "--bare", ...options, `file://${repo.top}`, "../bare.git");
  return (...args) => repo.runWith({ cwd: "../bare.git" }, ...args);
}
