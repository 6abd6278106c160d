/** Judges one new use of a name: does it mean in the result what it meant where it was written? */

import type { Use } from "../../syntax/bindings.js";
import { isInStatic, scopesAround } from "../../syntax/bindings.js";
import { counterpartsIn } from "../delta/counterparts.js";
import type { Code } from "../project/project.js";
import type { Lookup } from "../resolve/lookup.js";
import { BUILT_IN, declarationsOf, suppliersOf } from "../resolve/lookup.js";
import type { ResultPosition, SideView } from "../side-view.js";
import { ofDeclared } from "./declared-uses.js";
import { doubtAbout, doubtAboutAccessor, doubtAboutWildcard } from "./doubts.js";
import { undeclaredException } from "./exceptions.js";
import { displaced } from "./facts.js";
import { fitting } from "./fit.js";
import { fixtureVerdictOf } from "./fixtures.js";
import { ofForeign, ofImported, ofModule, ofWildcard } from "./imported-uses.js";
import { neededImportOf } from "./needed-imports.js";
import type { NewUse } from "./new-use.js";
import { meaningInResult } from "./new-use.js";
import { unmetRequirementOf } from "./requirements.js";
import type { Verdict } from "./verdict.js";

function ofSelf(subject: NewUse): Verdict | undefined {
  const hasSelf = ({ rules }: Code, { scope }: Use, lookup: Lookup): boolean =>
    declarationsOf(lookup).some(({ declaration }) => declaration.members) &&
    !(rules.separateCallables && isInStatic(scope));
  const isLost =
    hasSelf(subject.origin, subject.written, subject.before) &&
    !hasSelf(subject.code, subject.use, meaningInResult(subject));
  const isInMethod = subject.code.bindings
    .usesNamed(subject.use.name)
    .some((other) => other.scope === subject.use.scope && other !== subject.use);
  return isLost && !isInMethod
    ? { finding: displaced(subject.view, subject.use.name, { kind: "out-of-class" }) }
    : undefined;
}

function ofJump(subject: NewUse): Verdict | undefined {
  const { use, written, view, origin, counterparts } = subject;
  if (use.lacks && !written.lacks)
    return { finding: displaced(view, use.name, { kind: "no-construct", construct: use.lacks }) };
  const [from, to] = [written, use].map(
    ({ scope }) => scopesAround(scope).find(({ kind }) => kind === "function")?.holder,
  );
  const isUnseen = subject.place.isCarried || view.stateAt(subject.place.file, use) === "combined";
  if (isUnseen && use.name === "return" && from?.typeText && to?.typeText && from.typeText !== to.typeText)
    return {
      finding: displaced(view, use.name, {
        kind: "result-type",
        written: from.typeText,
        found: to.typeText,
        function: to.name,
      }),
      isDoubt: true,
    };
  const hasLeftItsFunction =
    from && to && from.name !== to.name && counterparts.survivorOf({ code: origin, declaration: from });
  return subject.place.isCarried && hasLeftItsFunction && use.leavesFunction
    ? {
        finding: displaced(view, use.name, { kind: "other-function", written: from.name, found: to.name }),
        isNotice: true,
      }
    : undefined;
}

export function verdictOn(subject: NewUse): Verdict | undefined {
  const { before, use, written } = subject;
  if (use.role === "self") return ofSelf(subject);
  if (use.role === "jump") return ofJump(subject);
  if (use.declares?.modifiers.has("misplaced") && !written.declares?.modifiers.has("misplaced"))
    return {
      finding: displaced(subject.view, use.name, { kind: "declaration", holder: use.scope.holder?.name }),
    };
  const needed = neededImportOf(subject) ?? undeclaredException(subject);
  if (needed) return needed;
  if (before.kind === "declared")
    return use.role === "injected"
      ? fixtureVerdictOf(subject, before.all[0])
      : (ofDeclared(subject, before.all) ?? unmetRequirementOf(subject));
  if (before.kind === "module") return ofModule(subject, before.module);
  if (before.via && use.role === "plain") return ofImported(subject, before.via);
  if (before.kind === "foreign") return ofForeign(subject) ?? doubtAboutWildcard(subject);
  // A value may be of a subtype, which has more members.
  const isGlobal = use.role === "plain" && suppliersOf(before).includes(BUILT_IN);
  const mayBeOwn =
    (use.isInTemplate && !isGlobal) ||
    (before.kind === "unknown" ? before.mayBeOwn && !isGlobal : use.role === "member" || use.role === "keyword");
  const isDeclaring = written.declares !== undefined && !written.declares.modifiers.has("override");
  const doubt = mayBeOwn && !isDeclaring ? (doubtAbout(subject) ?? doubtAboutAccessor(subject)) : undefined;
  return doubt ?? ofWildcard(subject) ?? doubtAboutWildcard(subject);
}

/** The writer changed the arguments of a call, and the other side put another function in its place. */
export function judgeReplacedCallee(
  view: SideView,
  origin: Code,
  written: Use,
  place: ResultPosition,
): Verdict | undefined {
  const { merge, other, own, result, reader } = view;
  const [old] = written.call ? declarationsOf(own.meaningOf(origin, written)) : [];
  const lines = view.mergedOf(place.file)?.result(reader);
  if (!old || !lines || !counterpartsIn(view).survivorOf(old)) return undefined;
  const rest = { start: place.start, end: lines.contentEnd(lines.lineAt(place.start)) };
  const use = place.code.bindings.usesIn(rest).find(({ call }) => call);
  const countOf = ({ call }: Use): number | undefined => call && call.positional.length + call.keywords.length;
  if (!use || countOf(use) !== countOf(written)) return undefined;
  if (
    merge
      .codeIn(place.file, other)
      ?.bindings.usesNamed(use.name)
      .some((one) => countOf(one) === countOf(use))
  )
    return undefined;
  const all = declarationsOf(result.meaningOf(place.code, use));
  const takesThem = all.length > 0 && fitting({ resolver: result, code: place.code, use, all }).length > 0;
  return takesThem
    ? undefined
    : {
        finding: displaced(view, written.name, { kind: "other-callee", found: use.name }),
      };
}
