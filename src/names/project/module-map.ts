/**
 * What one version of a project declares about its modules: which one a name stands for, what each file's build unit can
 * see, and how a file spells an import. Each language's rules are in `syntax/modules/`.
 *
 * Invariant: a name that `nameFor` gives leads back to its module.
 */
import type { Declaration } from "../../syntax/bindings.js";
import { once } from "../../text/collections.js";
import type { Code, Project } from "./project.js";

/** `unknown`: a layout that is not modelled, or something outside the project, may answer to the name. */
export type Location =
  { readonly kind: "module"; readonly module: string } | { readonly kind: "absent" | "unknown" | "foreign" };

export class ModuleMap {
  private readonly located = new Map<string, Location>();

  constructor(private readonly project: Project) {}

  locate(from: Code, name: string): Location {
    return once(this.located, `${from.path}\0${name}`, (): Location => {
      const { modules } = from.rules;
      const module = modules?.locate(name, from, this.project);
      if (module !== undefined) return { kind: "module", module };
      const isOwn = modules?.isOwn?.(name, from, this.project);
      return { kind: isOwn === "maybe" ? "unknown" : isOwn ? "absent" : "foreign" };
    });
  }

  /** In the manner of `like` where that can be. Undefined if the file may not import the module. */
  nameFor(module: string, from: Code, like?: string): string | undefined {
    const { modules } = from.rules;
    const name = modules?.nameFor(module, from, this.project, like);
    // A namespace is its own name, wherever its files are.
    if (name === undefined || (modules?.packages && name === module)) return name;
    const found = this.locate(from, name);
    return found.kind === "module" && found.module === module ? name : undefined;
  }

  /** `from` is any file in the module's language. */
  has(from: Code, module: string): boolean {
    const { packages, loadsFiles } = from.rules.modules ?? {};
    if (!packages || loadsFiles) return this.project.has(module);
    const name = this.nameFor(module, from);
    return name !== undefined && this.locate(from, name).kind === "module";
  }

  /** Whether a file is compiled with `from`, or into something that `from` depends on. */
  sees(from: Code, path: string): boolean {
    return from.path === path || (from.rules.modules?.sees?.(from.path, path) ?? true);
  }

  canImport(declaration: Declaration, home: Code, from: Code): boolean {
    return this.sees(from, home.path) && !!from.rules.modules?.canImport(declaration, home, from, this.project);
  }

  /** The name that an import of a module binds, where names are reached through that. */
  qualifierOf(from: Code, name: string): string | undefined {
    const found = this.locate(from, name);
    return from.rules.modules?.qualifierFor?.(name, found.kind === "module" ? found.module : undefined, this.project);
  }
}
