import { expect, test } from "vitest";
import { declaredName, isImport } from "../src/syntax/plain/shapes.ts";
import { plainDocument } from "./support/documents.js";

test.each([
  ["def total(lines):", "total"],
  ["defp total(lines) do", "total"],
  ["func (b *Basket) Total() int {", "Basket.Total"],
  ["type Handler func(Request) error", "Handler"],
  ["function Get-Total {", "Get-Total"],
  ["total <- function(lines) {", "total"],
  ["- (void)reload {", "reload"],
  ["message Order {", "Order"],
  ["public int Total() => 1;", "Total"],
  ["public int Count { get; set; }", "Count"],
  ["fun `adds up`() {", "`adds up`"],
  ["QUnit.test('adds up', function (assert) {", "adds up"],
  ['it.each([1, 2])("adds %i", (n) => {', "adds %i"],
  ["if (ready) {", undefined],
  ["return total(lines);", undefined],
])("%s declares %s", (line, name) => {
  expect(declaredName(line)).toBe(name);
});

test.each([
  ["alias Shop.Basket", true],
  ["use std::io::Read;", true],
  ["use Rack::Deflater", false],
  ["import gevent; gevent.patch_all()", false],
])("whether %s is an import: %s", (line, expected) => {
  expect(isImport(line)).toBe(expected);
});

test.each([
  ["", "TEST(Basket, Totals) {\n  check();\n}\n", "declarations"],
  ["", "deploy() {\n  make\n}\n", "declarations"],
  ["class Basket {\n", "  total(lines) {\n    return 0;\n  }\n", "declarations"],
  ["fun main() {\n", "  repeat(times) {\n    ring()\n  }\n", undefined],
])("below %j, %j holds %s", (above, text, kind) => {
  const document = plainDocument(above + text);
  expect(document.kindOf({ start: document.lineAt(above.length), end: document.count })).toBe(kind);
});
