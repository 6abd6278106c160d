/** What a name stands for in one version of the project. */
import { type Bindings, type Declaration, type Import, qualifiedName } from "../syntax/bindings.js";
import { groupBy, memoized, memoizedWeakly } from "../text/collections.js";
import type { Code } from "./view.js";

export interface Declared {
  readonly code: Code;
  readonly declaration: Declaration;
}

export type Meaning = (
  | { readonly kind: "declared"; readonly found: readonly Declared[] }
  | { readonly kind: "module"; readonly module: string }
  /** A third party's, or built in. */
  | { readonly kind: "external"; readonly name: string }
  /** Not in the project. `suppliers` are third parties' supertypes and wildcard imports, any of which may have it. */
  | { readonly kind: "missing"; readonly suppliers: readonly string[] }
  /** A member of a value whose type cannot be told. A value that `isForeign` came out of a third party's code. */
  | { readonly kind: "unknown"; readonly isForeign?: boolean }
) & {
  /** The import, in the file of the use, that brought it there. */
  readonly via?: Import;
};

export const UNKNOWN: Meaning = { kind: "unknown" };
export const FOREIGN: Meaning = { kind: "unknown", isForeign: true };
export const BUILT_IN: Meaning = { kind: "external", name: "" };

export const missing = (suppliers: readonly string[] = []): Meaning => ({ kind: "missing", suppliers });

export const declared = (found: readonly Declared[]): Meaning =>
  found.length > 0 ? { kind: "declared", found } : missing();

export const within = (code: Code, declarations: readonly Declaration[] = []): Declared[] =>
  declarations.map((declaration) => ({ code, declaration }));

export const declarationsOf = (meaning: Meaning): readonly Declared[] =>
  meaning.kind === "declared" ? meaning.found : [];

export const suppliersOf = (meaning: Meaning): readonly string[] =>
  meaning.kind === "missing"
    ? meaning.suppliers
    : meaning.kind === "external"
      ? [meaning.name]
      : meaning.kind === "unknown"
        ? ["?"]
        : [];

/** Within one version. */
export const isSameDeclared = (a: Declared, b: Declared): boolean =>
  a.code.path === b.code.path && a.declaration.sites[0].start === b.declaration.sites[0].start;

/** Within one version. */
export function isSameMeaning(a: Meaning, b: Meaning): boolean {
  if (a.kind === "module" && b.kind === "module") return a.module === b.module;
  if (a.kind === "external" && b.kind === "external") return a.name === b.name;
  return declarationsOf(a).some((one) => declarationsOf(b).some((other) => isSameDeclared(one, other)));
}

const byName = memoizedWeakly(({ declarations }: Bindings) => {
  const named = groupBy(declarations, ({ name }) => name);
  return memoized((name: string) => groupBy(named.get(name) ?? [], qualifiedName));
});

/** The declarations in another version of a file that have the same name, and stand in things of the same names. */
export const namesakesIn = (code: Code | undefined, declaration: Declaration): Declaration[] =>
  (code && byName(code.bindings)(declaration.name).get(qualifiedName(declaration))) ?? [];
