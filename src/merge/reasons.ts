/** Why text is in conflict, in the words that the user reads. */
export const REASONS = {
  sameLines: "both sides changed these lines",
  sameText: "both sides changed the same text",
  sameValue: "both sides changed the same value",
  touching: "the two sides' changes touch",
  sameSpot: "both sides added different text at one spot",
  editedAndDeleted: "one side changed text that the other deleted",
  besideDeleted: "one side added text to what the other deleted",
  spacing: "the two sides' changes leave different white space at one spot",
  rewrapped: "one side wrapped or spaced differently the text that the other changed",
  indentation: "one side re-indented the lines around the other's change, so its depth is unclear",
  swapped: "one side swapped two things that are nearly alike, and the other changed one of them",
  repeated: "both sides added the same text, at different spots",
} as const;
