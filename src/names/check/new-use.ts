/** One use that a side wrote, in that side's version and in the result. */

import type { NameFinding } from "../../findings/names.js";
import type { Use } from "../../syntax/bindings.js";
import type { Counterparts } from "../delta/counterparts.js";
import { counterpartsIn } from "../delta/counterparts.js";
import type { Code } from "../project/project.js";
import type { Lookup } from "../resolve/lookup.js";
import type { ResultPosition, SideView } from "../side-view.js";
import { formOf } from "./facts.js";

export interface NewUse {
  readonly view: SideView;
  /** The writer's version of the file, and the use in it. */
  readonly origin: Code;
  readonly written: Use;
  /** The same use in the result. */
  readonly place: ResultPosition;
  readonly use: Use;
  /** The file that it stands in there. */
  readonly code: Code;
  /** What it meant to its writer. */
  readonly before: Lookup;
  readonly counterparts: Counterparts;
}

export function newUse(view: SideView, origin: Code, written: Use, place: ResultPosition, use: Use): NewUse {
  return {
    view,
    origin,
    written,
    place,
    use,
    code: place.code,
    before: view.own.meaningOf(origin, written),
    counterparts: counterpartsIn(view),
  };
}

/** What a use means in the result, or would under another name. */
export const meaningInResult = ({ view, code, use }: NewUse, name = use.name): Lookup =>
  view.result.meaningOf(code, use, name);

/** Why an import that the writer had is not there. */
export function lackOfImport({ origin, use, view, place }: NewUse, name = use.name): NameFinding {
  return origin.path !== place.code.path && place.isCarried
    ? { kind: "import-needed", by: view.other, name, to: place.code.path }
    : { kind: "import-removed", by: view.other, name, use: formOf(use) };
}
