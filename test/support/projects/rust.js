import fc from "fast-check";
import { fileText, modulesOf, pathOf, spelled, termsOf } from "./model.js";

/** The `mod` lines that each folder's module needs. */
function modLinesOf(modules) {
  const children = new Map();
  for (const { folder, name } of modules.filter(({ unit }) => unit === "lib"))
    for (const [depth, child] of [...folder, name].entries()) {
      const parent = pathOf(folder.slice(0, depth));
      children.set(parent, new Set([...(children.get(parent) ?? []), `pub mod ${child};\n`]));
    }
  return [...children].map(([parent, lines]) => [parent, [...lines].sort().join("")]);
}

function render(project) {
  const { member, libName, source, usesModRs } = project.layout;
  const modules = modulesOf(project);
  const fileOf = (path) => pathOf(source, usesModRs ? `${path}/mod.rs` : `${path}.rs`);
  const files = modules.map(({ unit, style, folder, name, imports, functions }) => {
    const crate = unit === "lib" ? "crate" : (libName ?? "bakery_core");
    const uses = imports.map(({ from, alias, names }) => {
      const list = names.length > 1 ? `{${names.join(", ")}}` : names[0];
      const end = { named: `::${list}`, module: "", alias: ` as ${alias}` }[style];
      return `use ${[crate, ...from.folder, from.name].join("::")}${end};`;
    });
    const bodies = functions.map((fn) => {
      const sums = termsOf(fn, (callee) => spelled(callee, style, "::")).map((term) => `    total += ${term};\n`);
      return `pub fn ${fn.name}(amount: i64) -> i64 {\n    let mut total = 0;\n${sums.join("")}    total\n}`;
    });
    const path = { lib: fileOf(pathOf(folder, name)), bin: `src/bin/${name}.rs`, test: `tests/${name}.rs` }[unit];
    return [path, fileText(uses.sort().join("\n"), unit === "bin" && "fn main() {}", bodies)];
  });
  const manifest = fileText(
    '[package]\nname = "bakery-core"\nversion = "0.1.0"\nedition = "2021"',
    (libName || source !== "src") && `[lib]\nname = "${libName ?? "bakery_core"}"\npath = "${source}/lib.rs"`,
  );
  const parents = modLinesOf(modules).map(([path, text]) => [path ? fileOf(path) : `${source}/lib.rs`, text]);
  const crate = [["Cargo.toml", manifest], ...parents, ...files].map(([path, text]) => [pathOf(member, path), text]);
  const workspace = ["Cargo.toml", `[workspace]\nresolver = "2"\nmembers = ["${member}"]\n`];
  return new Map(member ? [workspace, ...crate] : crate);
}

export const rust = {
  name: "Rust",
  probe: ["cargo", "--version"],
  layouts: fc.record({
    member: fc.constantFrom("", "crates/core"),
    libName: fc.constantFrom(undefined, "oven"),
    source: fc.constantFrom("src", "library"),
    usesModRs: fc.boolean(),
  }),
  render,
  command: () => ({ line: ["cargo", "check", "--quiet", "--offline", "--all-targets"] }),
};
