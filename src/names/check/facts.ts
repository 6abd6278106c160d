/** What a finding tells of a use or a declaration, as plain data. */
import type { Displacement, Home, ImportName, Named, NameFinding, UseForm } from "../../findings/names.js";
import type { Declaration, ImportSpec, Use } from "../../syntax/bindings.js";
import { scopesAround } from "../../syntax/bindings.js";
import type { Declared } from "../resolve/lookup.js";
import type { SideView } from "../side-view.js";
import type { Verdict } from "./verdict.js";

export const formOf = ({ call, role }: Pick<Use, "call" | "role">): UseForm =>
  role === "override" ? "overridden" : call ? "called" : "used";

const holderOf = ({ scope, owner }: Declaration): string | undefined =>
  owner ?? scopesAround(scope).find(({ holder }) => holder?.name)?.holder?.name;

export const homeOf = ({ code, declaration }: Declared): Home => ({ path: code.path, holder: holderOf(declaration) });

export const sharesHome = (a: Declared, b: Declared): boolean =>
  a.code.path === b.code.path && holderOf(a.declaration) === holderOf(b.declaration);

export const named = (one: Declared): Named => ({ name: one.declaration.name, home: homeOf(one) });

export const importNameOf = ({ module, name }: ImportSpec): ImportName => ({ module, name });

type ChangedName = Extract<NameFinding, { kind: "name-changed" }>;

/** What the other side did to a declaration. */
export const changedName = (
  view: SideView,
  { old, next }: { old: Declared; next: Declared | undefined },
  use: UseForm,
): ChangedName => ({ kind: "name-changed", by: view.other, old: named(old), next: next && named(next), use });

/** The verdict on a use that may mean a declaration which went. */
export const mayMean = (...facts: Parameters<typeof changedName>): Verdict => ({
  finding: { ...changedName(...facts), mayMeanIt: true },
  isDoubt: true,
});

export const displaced = (view: SideView, name: string, how: Displacement): NameFinding => ({
  kind: "displaced",
  by: view.other,
  name,
  how,
});
