import { expect, test } from "vitest";
import { Query } from "../../src/syntax/tree-sitter/query.ts";

test.each([
  ["(block (_)* @list)", "* cannot stand here, or is not supported"],
  ["(block (_)+ @list)", "+ cannot stand here, or is not supported"],
  ['((block) @list (#any-of? @list "a"))', "there is no predicate #any-of?"],
  ["((block) @list (#eq? @list @list))", "#eq? takes a capture and a string"],
  ['((block) @list (#eq? @key "a"))', "#eq? is about @key, which its pattern does not capture"],
  ['((block) @list (#match? @list "("))', '"(" is no regular expression'],
  ["(block) @lsit", "there is no capture @lsit"],
  ["(block (comment)", "the query ends in the middle of a pattern"],
])("the query %s is refused", (line, fault) => {
  expect(() => new Query([{ name: "toy.scm", source: `(comment) @comment\n${line}\n` }])).toThrow(
    `toy.scm:2: ${fault}`,
  );
});
