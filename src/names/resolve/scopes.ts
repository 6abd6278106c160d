import type { ImportSpec, Use } from "../../syntax/bindings.js";
import type { Code, Project } from "../project/project.js";
import type { Lookup } from "./lookup.js";

/** Where a plain name stands. */
export type Site = Pick<Use, "scope" | "start" | "call">;

/** What the lookup of members and types needs from the lookup of plain names. */
export interface Scopes {
  readonly project: Project;
  /** Gives `inCircle` if the same key is being looked up already. */
  once(key: object | string, action: () => Lookup, inCircle?: Lookup): Lookup;
  meaningOf(code: Code, use: Use): Lookup;
  lookUp(code: Code, name: string, site: Site): Lookup;
  imported(code: Code, item: ImportSpec): Lookup;
  exportOf(from: Code, module: string, name: string): Lookup;
}
