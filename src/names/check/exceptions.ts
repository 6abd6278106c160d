/** A new call that was carried or combined into a method which no longer declares the exceptions of the one it was written in. */

import type { Declaration, Use } from "../../syntax/bindings.js";
import { scopesAround } from "../../syntax/bindings.js";
import { mentions } from "../../text/words.js";
import type { Declared } from "../resolve/lookup.js";
import { declarationsOf, textOf } from "../resolve/lookup.js";
import { displaced } from "./facts.js";
import type { NewUse } from "./new-use.js";
import type { Verdict } from "./verdict.js";

const methodAround = ({ scope }: Use): Declaration | undefined =>
  scopesAround(scope).find(({ kind, holder }) => kind === "function" && holder?.name)?.holder;

const exceptionsOf = (one: Declared): string[] => one.code.rules.exceptionsOf?.(textOf(one)) ?? [];

export function undeclaredException({ view, origin, written, place, code, use, before }: NewUse): Verdict | undefined {
  if (!code.rules.exceptionsOf || !use.call || !(place.isCarried || view.stateAt(place.file, use) === "combined"))
    return undefined;
  const [from, to] = [methodAround(written), methodAround(use)];
  if (!from || !to || !view.fileOf(origin)?.diffs[view.writer].wroteText(written)) return undefined;
  const declared = exceptionsOf({ code, declaration: to });
  // The widest of them, or a handler that names one, will do.
  const isCovered = (name: string): boolean =>
    declared.includes("Exception") ||
    declared.includes("Throwable") ||
    mentions(textOf({ code, declaration: to }), name);
  const lost = exceptionsOf({ code: origin, declaration: from }).filter((name) => !isCovered(name));
  const callees = declarationsOf(before).flatMap((one) => view.own.members.functionsOf(one));
  const mayThrow =
    lost.includes(use.name) ||
    (callees.length > 0 ? callees.some((one) => exceptionsOf(one).length > 0) : !use.call.isConstruction);
  return lost.length > 0 && mayThrow
    ? {
        finding: displaced(view, lost[0], { kind: "exception", function: to.name }),
        isDoubt: true,
      }
    : undefined;
}
