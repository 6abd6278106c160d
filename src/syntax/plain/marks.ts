/** The marks by which most languages begin a comment, carry a line on, or wrap other text. */

/** A line break with the mark that carries the line on: a backslash before it, or a comment's mark after it. */
export const isMarkedBreak = (text: string): boolean =>
  /^[ \t]*(?:\\\r?\n|\r?\n[ \t]*(?:#|\/\/+|\*|>|--))[ \t]*$/.test(text);

export const continuesComment = (token: string): boolean => /^(?:#|\/\/+|\*|>|--)$/.test(token);

/** Each gives the mark that a line has at one of its ends, or "". */
export const MARGINS: readonly ((line: string) => string)[] = [
  (line) => /^[#/*>;%!|+-]+(?=\s|$)|^\/\//.exec(line)?.[0] ?? "",
  (line) => (line.endsWith("\\") ? "\\" : ""),
];
