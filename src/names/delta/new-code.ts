/** One file's new code, as the writer has it, and the uses and imports in it that are in question. */

import type { TextDiff } from "../../diff/text-diff.js";
import type { Import, Use } from "../../syntax/bindings.js";
import { lazy } from "../../text/collections.js";
import type { Span } from "../../text/span.js";
import { overlap, touch, touching } from "../../text/span.js";
import { stemOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import { changedSpans, headersOf, stemsIn } from "./changes.js";

export interface NewCode {
  readonly code: Code;
  /** The writer's changes to the file, and the other side's. */
  readonly own: TextDiff;
  readonly others: TextDiff;
  /** The characters of the lines that the writer wrote. */
  readonly written: readonly Span[];
  /** The sections that carried edits out of it: all their lines, and those of the edits. */
  readonly sections: readonly { readonly whole: Span; readonly carried: readonly Span[] }[];
  /** Whether the other side may have changed the declaration of a name. */
  readonly isDoubted: (name: string) => boolean;
}

const isWritten = ({ written }: NewCode, span: Span): boolean =>
  touching(written, span, (one) => one).some((one) => overlap(one, span));
const isCarried = ({ sections }: NewCode, span: Span): boolean =>
  sections.some(({ carried }) => carried.some((one) => touch(one, span)));

/** The writer's changes that stand under a line which the other side changed. */
export const underNewHeaders = (own: TextDiff, others: TextDiff): Span[] =>
  own
    .changes()
    .flatMap((change) =>
      !change.layoutOnly && headersOf(own, change).some((line) => others.isChanged(line))
        ? own.side.offsetsOf(change.side)
        : [],
    );

/** The writer's lines in place of ones that both sides changed. */
export function onContestedLines(own: TextDiff, others: TextDiff): Span[] {
  const removed = changedSpans(others, "base");
  return changedSpans(own, "base")
    .filter((span) => touching(removed, span, (one) => one).some((one) => overlap(one, span)))
    .map((span) => own.side.offsetsOf(own.linesFor(own.base.linesOf(span))));
}

/** A new use that stays may have needed a new import or declaration that went. */
function usesOfCarriedDeclarations(file: NewCode): Use[] {
  const { bindings } = file.code;
  return file.sections
    .flatMap(({ carried }) => carried.flatMap((span) => bindings.declarationsIn(span)))
    .filter(({ site }) => isWritten(file, site) && isCarried(file, site))
    .flatMap(({ name }) => bindings.usesNamed(name).filter((use) => use.role === "plain" && isWritten(file, use)));
}

/** Under a new header, `this`, `await` and `continue` may have lost what they stood for. */
const usesUnderANewHeader = ({ code, own, others }: NewCode): Use[] =>
  underNewHeaders(own, others).flatMap((span) =>
    code.bindings.usesIn(span).filter((use) => use.role === "self" || (use.role === "jump" && own.wroteText(use))),
  );

const usesOfChangedDeclarations = ({ code, own, written, isDoubted }: NewCode): Use[] =>
  written
    .filter((span) => [...stemsIn(own.side, [span])].some(isDoubted))
    .flatMap((span) => code.bindings.usesIn(span).filter(({ name }) => isDoubted(name)));

const callsOnContestedLines = (file: NewCode): Use[] =>
  onContestedLines(file.own, file.others).flatMap((span) =>
    file.code.bindings.usesIn(span).filter((use) => use.call && isWritten(file, use)),
  );

function usesInCarriedCode(file: NewCode): Use[] {
  const { code, own, sections } = file;
  // An old use has a new meaning if the writer took its declaration away from beside it.
  const rebound = lazy(() => stemsIn(own.base, changedSpans(own, "base")));
  const isInQuestion = (use: Use): boolean => {
    if (use.role === "jump") return isCarried(file, use) && own.wroteText(use);
    return isWritten(file, use) ? isCarried(file, use) : use.role === "plain" && rebound().has(stemOf(use.name));
  };
  return sections.flatMap(({ whole }) => code.bindings.usesIn(whole).filter(isInQuestion));
}

const USES_IN_QUESTION = [
  usesOfCarriedDeclarations,
  usesUnderANewHeader,
  usesOfChangedDeclarations,
  callsOnContestedLines,
  usesInCarriedCode,
];

export const usesInQuestion = (file: NewCode): Use[] => [...new Set(USES_IN_QUESTION.flatMap((uses) => uses(file)))];

/** `mayBeRedirected` says whether an import's module may be another than it was. */
export function importsInQuestion(file: NewCode, mayBeRedirected: (item: Import) => boolean): Import[] {
  const onNewLines = new Set(file.written.flatMap((span) => file.code.bindings.importsIn(span)));
  return [...onNewLines]
    .filter((item) => isWritten(file, item) || isWritten(file, item.moduleSpan))
    .filter(
      (item) => mayBeRedirected(item) || isCarried(file, item) || [item.name ?? "", item.local].some(file.isDoubted),
    );
}
