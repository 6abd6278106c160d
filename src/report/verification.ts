/** What `--verify` found in resolutions, for a terminal and for programs. */

import type { ResolutionFault, ResolutionNote } from "../findings/resolution.js";
import { printable } from "../text/byte-names.js";
import { documentOf } from "./json.js";
import { shortId } from "./phrases.js";
import type { Located, Place } from "./report.js";
import type { SummaryStyle } from "./summary.js";
import { excerpt, placeName } from "./summary.js";
import { reasonOf } from "./wording/reasons.js";
import type { Voice } from "./wording/voice.js";

interface NamedCommit {
  readonly id: string;
  readonly subject: string;
}

export interface Verification {
  readonly voice: Voice;
  /** The merge commit, unless it is the index that was verified. */
  readonly merge?: NamedCommit;
  /** `commit` made the change that was dropped. */
  readonly faults: readonly (Located<ResolutionFault> & { readonly commit?: NamedCommit })[];
  readonly notes: readonly Located<ResolutionNote>[];
}

export interface ToldFinding extends Place {
  readonly kind: string;
  readonly reason: string;
  readonly merge?: string;
  readonly commit?: NamedCommit;
  readonly removed?: string;
  readonly added?: string;
}

function sentenceOf(finding: ResolutionFault | ResolutionNote, voice: Voice): string {
  switch (finding.kind) {
    case "marker":
      return "a conflict marker is left here";
    case "syntax":
      return "a syntax error that neither side has";
    case "dropped":
      return `a change of ${voice.names[finding.by]} is missing, which was in no conflict`;
    case "half-left-out":
      return `the half of ${voice.names[finding.by]} was left out`;
    case "unmerged":
      return "this file is not staged yet";
    default:
      return reasonOf(finding.cause, voice);
  }
}

function told(
  { finding, commit, ...place }: Located<ResolutionFault | ResolutionNote> & { commit?: NamedCommit },
  { voice, merge }: Verification,
): ToldFinding {
  return {
    kind: finding.kind,
    ...place,
    reason: sentenceOf(finding, voice) + (commit ? ` (${shortId(commit.id)} ${commit.subject})` : ""),
    ...(finding.kind === "dropped" && { removed: finding.removed, added: finding.added, commit }),
    merge: merge?.id,
  };
}

export const findingsOf = (verification: Verification): ToldFinding[] =>
  verification.faults.map((own) => told(own, verification));
export const remarksOf = (verification: Verification): ToldFinding[] =>
  verification.notes.map((own) => told(own, verification));

export const verificationDocument = (all: readonly Verification[]): string =>
  documentOf({ findings: all.flatMap(findingsOf), notes: all.flatMap(remarksOf) });

export function verificationLines(
  verification: Verification,
  style: Pick<SummaryStyle, "paint" | "verbose">,
): string[] {
  const { paint } = style;
  const { merge } = verification;
  const lines = [
    ...findingsOf(verification).flatMap(({ removed = "", added = "", ...finding }) => [
      `${paint("red", finding.kind.toUpperCase())} ${placeName(finding)}: ${printable(finding.reason)}`,
      ...excerpt(removed, "-", style),
      ...excerpt(added, "+", style),
    ]),
    ...remarksOf(verification).map(
      (note) => `${paint("yellow", "Note")} ${placeName(note)}: ${printable(note.reason)}`,
    ),
  ];
  return merge && lines.length > 0 ? [`In ${shortId(merge.id)} ${printable(merge.subject)}`, ...lines] : lines;
}
