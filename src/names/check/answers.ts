/** Answers one question: finds the use or import in the result, has it judged, and weighs the verdict. */

import type { Import, Use } from "../../syntax/bindings.js";
import type { Span } from "../../text/span.js";
import { contains } from "../../text/span.js";
import { offsetsOfWord } from "../../text/words.js";
import { mayBeAffected } from "../delta/affected.js";
import type { Question } from "../delta/questions.js";
import type { Code } from "../project/project.js";
import { spanOfHelper } from "../repair/helpers.js";
import type { Declared } from "../resolve/lookup.js";
import { declarationsOf, isFound, within } from "../resolve/lookup.js";
import type { ResultPosition, SideView } from "../side-view.js";
import type { NameFault } from "./faults.js";
import { ImportJudge } from "./imports.js";
import { newUse } from "./new-use.js";
import { judgeReplacedCallee, verdictOn } from "./uses.js";
import type { Remedy, Verdict } from "./verdict.js";

export const isUse = (item: Use | Import): item is Use => "role" in item;

/** A helper that went along keeps the order of its words. */
function placesWithHelper(
  view: SideView,
  { helper, to }: NonNullable<Question["movedWith"]>,
  word: Use,
): ResultPosition[] {
  const code = view.result.project.sourceOf(to.path);
  const [moved] = code
    ? within(
        code,
        code.bindings.declarationsNamed(helper.declaration.name).filter((own) => own.kind === helper.declaration.kind),
      )
    : [];
  const offsetsIn = (own: Declared): number[] =>
    offsetsOfWord(own.code.text, word.name).filter((start) => contains(spanOfHelper(own), { start, end: start + 1 }));
  const start = moved && offsetsIn(moved)[offsetsIn(helper).indexOf(word.start)];
  return start === undefined ? [] : [{ file: to, code: moved.code, start, isCarried: true }];
}

/** `isOpen` says that a repair elsewhere may change the answer. */
export interface Answer {
  readonly question: Question;
  readonly fault?: NameFault;
  readonly isOpen: boolean;
}

/** A verdict, and what it is about in the result. */
interface Judged {
  readonly verdict: Verdict | undefined;
  readonly at: Span;
  /** A use that was found on its side, and is not found now. */
  readonly isLost?: boolean;
}

const spotOf = ({ start }: ResultPosition): Span => ({ start, end: start + 1 });

function judgeImport(view: SideView, origin: Code, written: Import, place: ResultPosition): Judged {
  const item = place.code.bindings
    .importsIn(spotOf(place))
    .find((own) => (own.nameSpan ?? own).start === place.start && own.name === written.name);
  return {
    at: item ?? spotOf(place),
    verdict: item && new ImportJudge(view, origin, written, place.code, item).verdict(),
  };
}

/** Where the scopes around a use cannot be trusted, nothing is rewritten, and little is claimed. */
function asFarAsProved(
  verdict: Verdict,
  view: SideView,
  origin: Code,
  written: Use,
  place: ResultPosition,
  use: Use | undefined,
): Verdict | undefined {
  // Within a syntax error there are no scopes to tell one name of the file from another.
  const isUnscoped =
    place.code.document.errors().some((error) => contains(error, spotOf(place))) &&
    declarationsOf(view.own.meaningOf(origin, written)).some((one) => one.code === origin);
  const isGuess = use?.isUncertain ? !verdict.remedy || verdict.remedy.replacements : isUnscoped && verdict.remedy;
  if (isGuess) return { finding: verdict.finding, isDoubt: true };
  return isUnscoped ? undefined : verdict;
}

function judgeUse(view: SideView, origin: Code, written: Use, place: ResultPosition): Judged {
  const use = place.code.bindings
    .usesIn(spotOf(place))
    .find(({ name, role }) => name === written.name && role === written.role);
  const mayBeReplaced = (): boolean => place.isCarried || view.stateAt(place.file, spotOf(place)) === "combined";
  const before = view.own.meaningOf(origin, written);
  const verdict = use
    ? verdictOn(newUse(view, origin, written, place, use))
    : mayBeReplaced()
      ? judgeReplacedCallee(view, origin, written, place)
      : undefined;
  return {
    at: use ?? spotOf(place),
    verdict: verdict && asFarAsProved(verdict, view, origin, written, place, use),
    isLost: use && isFound(before) && view.result.meaningOf(place.code, use).kind !== before.kind,
  };
}

const isRenaming = (remedy: Remedy | undefined): boolean =>
  remedy?.kind === "rename" && !remedy.imports && !remedy.drops;

function faultAt(view: SideView, origin: Code, place: ResultPosition, { verdict, at }: Judged): NameFault | undefined {
  const { file, code, isCarried } = place;
  const state = view.stateAt(file, spotOf(place));
  // With half of a conflict in it, the text may have scopes that no resolution will have.
  const isGarbled = (): boolean =>
    !!view.mergedOf(file)?.hasConflicts && code.document.errors().length > origin.document.errors().length;
  // A half takes the other side's renamings. Anything more would bear on the other half too.
  const counts = verdict && (state === "in conflict" ? isRenaming(verdict.remedy) : verdict.remedy || !isGarbled());
  // Where Git stops, in whatever file, a doubt is a conflict.
  return counts
    ? { ...verdict, isDoubt: verdict.isDoubt && !isCarried && state !== "combined" && !view.merge.stopsGit, file, at }
    : undefined;
}

function placesOf(view: SideView, { file, code, item, movedWith, isAllInDoubt }: Question): ResultPosition[] {
  if (!isUse(item)) return view.placesOf(code, item.nameSpan ?? item);
  if (movedWith) return placesWithHelper(view, movedWith, item);
  return code.document.isWorthReading(() => isAllInDoubt || mayBeAffected(view, file, code, item))
    ? view.placesOf(code, item)
    : [];
}

function answersIn(view: SideView, question: Question): Answer[] {
  const { code: origin, item } = question;
  return placesOf(view, question)
    .filter(({ file }) => !file.isFixed)
    .map((place) => {
      const judged = isUse(item) ? judgeUse(view, origin, item, place) : judgeImport(view, origin, item, place);
      const fault = faultAt(view, origin, place, judged);
      return { question, fault, isOpen: fault !== undefined || !!judged.isLost };
    });
}

/** A fault outside the markers counts only if it is there whichever side is taken. */
export function answersTo(view: SideView, question: Question): Answer[] {
  const isSettled = (fault: NameFault): boolean => view.stateAt(fault.file, fault.at) !== "in conflict";
  return answersIn(view, question).map((answer) => {
    const { fault } = answer;
    const other = fault && isSettled(fault) ? view.withOtherHalves() : undefined;
    const agrees = !other || answersIn(other, question).some((own) => own.fault?.file === fault?.file);
    return agrees ? answer : { ...answer, fault: undefined };
  });
}
