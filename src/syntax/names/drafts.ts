/** A declaration while its captures are being collected. */
import type { Declaration, Modifier, Scope } from "../bindings.js";
import type { Node } from "../tree.js";

/** The captures that begin a declaration or a scope, each with the kind that it gives. */
export const DECLARATIONS = [
  { capture: "declaration.type", kind: "type" },
  { capture: "declaration.function", kind: "function" },
  { capture: "declaration.variable", kind: "variable" },
  { capture: "declaration.parameter", kind: "parameter" },
  { capture: "declaration.inner", kind: "inner" },
] as const;
export const SCOPES = [
  { capture: "scope.function", kind: "function" },
  { capture: "scope.type", kind: "type" },
  { capture: "scope.module", kind: "module" },
  { capture: "scope", kind: "block" },
] as const;

/** A node that declares something, and what has been captured in it. */
export interface DeclarationDraft {
  readonly node: Node;
  kind: Declaration["kind"];
  /** Where its names go. */
  readonly scope: Scope;
  /** The declaration that it stands in. */
  readonly outer: DeclarationDraft | undefined;
  readonly names: Node[];
  readonly modifiers: Set<Modifier>;
  readonly supertypes: Node[];
  /** Its names are parts of a pattern, and so have neither its type nor its value. */
  isPattern?: boolean;
  type?: Node;
  value?: Node;
  owner?: Node;
  extended?: Node;
  members?: Scope;
  parameterScope?: Scope;
}

export const draftOf = (
  node: Node,
  kind: DeclarationDraft["kind"],
  scope: Scope,
  outer?: DeclarationDraft,
): DeclarationDraft => ({
  node,
  kind,
  scope,
  outer,
  names: [],
  modifiers: new Set(),
  supertypes: [],
});

/** In C a name stands at the heart of its declarator. */
export function markDeclarator(declarator: Node, draft: DeclarationDraft): void {
  let node = declarator;
  while (node.parts.length > 0) node = node.child("declarator") ?? node.child("name") ?? node.parts[0];
  if (!node.is("identifier") && !node.is("member")) return;
  node.mark("name");
  if (node.parent?.childWith("parameters") && draft.kind === "variable") draft.kind = "function";
}
