/** A finding as a sentence, which says which side did what. */

import type { Destination, Finding, MoveObstacle, Neighbour } from "../../findings/finding.js";
import type { Side } from "../../text/sides.js";
import { otherSide, SIDES } from "../../text/sides.js";
import { nameReasonOf } from "./name-reasons.js";
import type { Voice } from "./voice.js";
import { code, merelyLacks } from "./voice.js";

const FIXED = {
  "same-lines": "both sides changed these lines",
  "same-text": "both sides changed the same text",
  "same-value": "both sides changed the same value",
  "same-spot": "both sides added different text at one spot",
  touching: "the two sides' changes touch",
  spacing: "the two sides' changes leave different white space at one spot",
  repeated: "both sides added the same text, at different spots",
  "syntax-error": "together the changes would make a syntax error",
  "block-structure": "together the changes would break the block structure",
  "crossed-wrappings": "both sides wrapped text, and the two wrappings cross",
  "changed-role": "together the changes would move code into or out of a comment or string",
  "fused-entries": "together the changes would run two entries into one",
  "binary-file": "both sides changed this binary file",
  "large-file": "both sides changed this file, which is too large to merge",
  "left-to-git": "both sides changed this file, which is left to Git's merge",
  touched: "changed since the conflict, so it was left as it is",
  "not-staged": 'no markers are left in this file; "git add" it if it is finished',
} as const;

const MOVE_OBSTACLES: Readonly<Record<MoveObstacle, string>> = {
  "left-to-git": "that file is left to Git",
  "name-in-conflict": "that file's name is in conflict",
  "name-or-kind": "that file's name or kind is in question",
  touched: "that file has been changed since the conflict, and is not overwritten",
  "in-conflict": "that place is in conflict too",
  "commented-out": "there it is inside a comment",
  "lone-bracket": "the change opens or closes a block that did not move with it",
  encoding: "the change cannot be written in that file's encoding",
};

const LOCK_FAULTS = {
  doubled: "stands twice",
  dangling: "is needed but not locked",
  stale: "still has the project's old version",
};

const heading = (title: string | undefined): string => (title === undefined ? "no heading" : JSON.stringify(title));

function rivalry({ claim, value, rival }: Extract<Finding, { kind: "rival-files" }>): string {
  if (claim === "declaration") return `both sides added ${code(value)} to this package, here and in ${rival}`;
  const taken = claim === "last place" ? "last place among the migrations" : `${claim} ${value}`;
  return `this and ${rival} both take the ${taken}`;
}

function sentenceOf(finding: Finding, voice: Voice): string {
  const side = "by" in finding ? finding.by : "ours";
  const [by, other] = [voice.names[side], voice.names[otherSide(side)]];
  const deleted = (own: Side): string => (merelyLacks(voice, own) ? "lacks" : "deleted");
  const placeOf = (to: Destination): string => voice.placeOf?.(to) ?? "another place";
  const neighbour = (own: Neighbour): string => {
    if (own.did === "move") return `moved to ${placeOf(own.to)}`;
    return own.did === "rename" ? `moved to ${own.path}` : own.did === "delete" ? deleted(side) : "left here";
  };

  switch (finding.kind) {
    case "edited-and-deleted":
      return `${other} changed text that ${by} ${deleted(side)}`;
    case "added-to-deleted":
      return `${other} added text to what ${by} ${deleted(side)}`;
    case "rewrapped":
      return `${by} wrapped or spaced differently the text that ${other} changed`;
    case "reindented":
      return `${by} re-indented the lines around a change of ${other}, so its depth is unclear`;
    case "swapped":
      return `${by} swapped two things that are nearly alike, and ${other} changed one of them`;
    case "changed-margins":
      return `${by} changed how the lines around the new ones of ${other} begin or end`;
    case "reused-text":
      return `${other} changed an entry, and ${by} gave its old text to another entry`;
    case "other-entry":
      return `an edit of ${code(finding.written)} would land in ${code(finding.found)}`;
    case "nested-entry":
      return `${code(finding.written)} was written after ${code(finding.found)}, and would stand inside it`;
    case "other-heading":
      return `this was written under ${heading(finding.written)}, and would stand under ${heading(finding.found)}`;
    case "duplicate":
      return `both sides added ${JSON.stringify(finding.name)}`;
    case "unused-local":
      return `each side removed a use of ${code(finding.name)}, and none is left`;
    case "shared-value":
      return `both sides added an entry with ${finding.value}, where no two had the same`;
    case "wrong-count":
      return `both sides changed a count to ${finding.count}, but together this list has ${finding.entries} entries`;
    case "unreachable":
      return finding.what === "item"
        ? "together the changes would leave an item after one that must follow it"
        : "together the changes would leave a statement that is never reached";
    case "rival-files":
      return rivalry(finding);
    case "missing-migration":
      return `this depends on the migration ${finding.name}, which is gone`;
    case "lock-file":
      return `after the merge ${finding.name} ${LOCK_FAULTS[finding.fault]}; run "${finding.command}"`;
    case "moved-apart": {
      const places = SIDES.map((own) => `${voice.names[own]} to ${placeOf(finding.to[own])}`);
      return `both sides moved this code from ${finding.from}: ${places.join(", ")}`;
    }
    case "neighbours-parted":
      return `${other} added this between code that ${by} ${neighbour(finding.above)} and code that it ${neighbour(finding.below)}`;
    case "moved-and-deleted":
      return `${other} moved this code from ${finding.from}, which ${by} ${deleted(side)}`;
    case "cannot-follow":
      return `${voice.names[finding.to.side]} moved this code to ${placeOf(finding.to)}, but ${MOVE_OBSTACLES[finding.obstacle]}`;
    case "sources-differ":
      return `${finding.count} equal pieces of ${finding.from.join(" and ")} became this one, but were not edited alike`;
    case "deleted-file":
      return `${by} ${deleted(side)} this file, and the changes of ${other} have nowhere to go`;
    case "contested-name":
      return finding.holder
        ? `only ${voice.names[finding.holder]} has a file of this name, and the sides disagree on where it belongs`
        : "both sides took this name away, in different ways";
    case "folder-in-the-way":
      return `${by} has a folder at ${finding.path}`;
    case "renamed-file": {
      const fate = finding.elsewhere ? `renamed it to ${finding.elsewhere}` : `${deleted(otherSide(side))} it`;
      return `${by} renamed ${finding.from} to this, and ${other} ${fate}`;
    }
    case "tree":
      return finding.message;
    default:
      return "by" in finding ? nameReasonOf(finding, voice) : FIXED[finding.kind];
  }
}

export const reasonOf = (finding: Finding, voice: Voice): string =>
  sentenceOf(finding, voice) + (finding.movedFrom === undefined ? "" : `, in code moved from ${finding.movedFrom}`);
