/** A verdict at its place in the result, and the lines that its conflict or its warning is to cover. */

import { applyEdits } from "../../diff/edits.js";
import { keyOfChange } from "../../findings/changes.js";
import type { Suggestion } from "../../merge/chunks.js";
import { isConflict, renderVersion } from "../../merge/chunks.js";
import type { Fault } from "../../merge/fault.js";
import type { MergedFile } from "../../merge/merged-file.js";
import type { Entry } from "../../syntax/lists.js";
import { isBlankText } from "../../text/lines.js";
import type { Side } from "../../text/sides.js";
import { otherSide, seenFrom } from "../../text/sides.js";
import type { Span } from "../../text/span.js";
import { byPosition, contains, sizeOf } from "../../text/span.js";
import type { CodeFile } from "../delta/changes.js";
import type { Remedy, Verdict } from "./verdict.js";

export interface NameFault extends Verdict {
  readonly file: CodeFile;
  readonly at: Span;
}

/** Of a longer statement that is not all new, a conflict holds only the line with the use. */
const MAX_STATEMENT_LINES = 12;

/** What is put between markers for a use: as little as can be left out. */
function statementAround(merged: MergedFile, writer: Side, use: Span): Span {
  const result = merged.result(writer);
  const statements = result
    .top()
    .entriesAround(use)
    .filter(({ list }) => list.separator === "");
  const isNew = ({ code }: Entry): boolean =>
    merged.chunksIn(code, writer).every((chunk) => !isConflict(chunk) && isBlankText(chunk.source[otherSide(writer)]));
  let statement = statements.pop();
  // Where indentation makes a block, a block cannot be empty.
  const isAlone = (own: Entry): boolean => result.nestsByIndentation && own.list.items.length === 1;
  while (statement && isAlone(statement) && statements.length > 0 && isNew(statements[statements.length - 1]))
    statement = statements.pop();
  return statement && (sizeOf(result.linesOf(statement.code)) <= MAX_STATEMENT_LINES || isNew(statement))
    ? statement.code
    : use;
}

/** `faults` are those of one file. A conflict puts the statement with the use between markers, against nothing. */
export function placed(merged: MergedFile, writer: Side, faults: readonly NameFault[]): Fault[] {
  const result = merged.result(writer);
  const suggestionFor = (lines: Span, { change }: Remedy): Suggestion => {
    const whole = result.offsetsOf(result.linesOf(lines));
    const isAlike = ({ guess, at }: NameFault): boolean =>
      !!guess && keyOfChange(guess.change) === keyOfChange(change) && contains(whole, at);
    const replacements = faults.filter(isAlike).flatMap(({ guess }) => guess?.replacements ?? []);
    return { change, text: applyEdits(result.text, whole, replacements.sort(byPosition)) };
  };
  return faults.map(({ at, finding, isDoubt, isNotice, guess, need }): Fault => {
    const { start, end } = isDoubt || isNotice ? at : statementAround(merged, writer, at);
    return {
      start,
      end,
      finding,
      isDoubt,
      isNotice,
      need: need && { ...need, writer },
      suggestion: guess && suggestionFor({ start, end }, guess),
      sides: (inside) => seenFrom(writer, "", renderVersion(inside, writer), ""),
    };
  });
}
