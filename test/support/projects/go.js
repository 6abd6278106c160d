import fc from "fast-check";
import { fileText, modulesOf, pathOf, spelled, termsOf } from "./model.js";

const exported = (name) => `${name[0].toUpperCase()}${name.slice(1)}`;

function render(project) {
  const { root, modulePath, prefix } = project.layout;
  const folderOf = ({ unit, folder, name }) => (unit === "bin" ? pathOf("cmd", name) : pathOf(folder, prefix + name));
  const files = modulesOf(project).map((module) => {
    const style = module.style === "alias" ? "alias" : "module";
    const imports = module.imports
      .map(({ from, alias }) => [`"${modulePath}/${folderOf(from)}"`, style === "alias" ? `${alias} ` : ""])
      .sort()
      .map(([path, alias]) => `\t${alias}${path}\n`);
    const functions = module.functions.map((fn) => {
      const terms = termsOf(fn, (callee) => spelled({ ...callee, name: exported(callee.name) }, style));
      const body = terms.map((term) => `\ttotal += ${term}\n`).join("");
      return `func ${exported(fn.name)}(amount int) int {\n\ttotal := 0\n${body}\treturn total\n}`;
    });
    const isProgram = module.unit === "bin";
    return [
      pathOf(root, folderOf(module), `${module.name}${module.unit === "test" ? "_test" : ""}.go`),
      fileText(
        `package ${isProgram ? "main" : module.name}`,
        imports.length > 0 && `import (\n${imports.join("")})`,
        isProgram && "func main() {}",
        functions,
      ),
    ];
  });
  return new Map([[pathOf(root, "go.mod"), `module ${modulePath}\n\ngo 1.19\n`], ...files]);
}

export const go = {
  name: "Go",
  probe: ["go", "version"],
  layouts: fc.record({
    root: fc.constantFrom("", "backend"),
    modulePath: fc.constantFrom("example.com/bakery", "bakery", "example.com/bakery/v2"),
    // A package need not have the name of its folder.
    prefix: fc.constantFrom("", "go-"),
  }),
  render,
  command: ({ root }) => ({ folder: root, line: ["go", "vet", "./..."], env: { GOPROXY: "off" } }),
};
