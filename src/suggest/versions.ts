/** Where both sides raise a version, the higher is the likely answer. */

import { groupBy } from "../text/collections.js";
import { splitLines } from "../text/lines.js";
import type { Sides } from "../text/sides.js";
import { sidesOf, VERSIONS } from "../text/sides.js";

const NUMBER = /(?<![\w.])v?\d+(?:\.\d+)+(?:[-.]?[A-Za-z][\w.]*)?(?![\w.])/g;

/** Two numbers with a dot may be a fraction, three a date, and four an address, unless their line says otherwise. */
const holdsVersion = (line: string): boolean =>
  /version|(?:[=~>]=|[\^~]|\bv)\d|(?<![\d.])\d+\.\d+\.(?!(?:19|20)\d\d\b)\d+(?![\d.])/i.test(line);

const frameOf = (line: string): string => line.replace(NUMBER, "\0").replace(/,?\s*$/, "");

/** A release is higher than the versions that lead up to it, such as `1.0.0-rc.1`, and lower than `1.0.0.post1`. `1.0.0.Final` is the release. */
function compareVersions(a: string, b: string): number {
  const [one, other] = [a, b].map((version) => {
    const [, numbers, label] = /^v?([\d.]*\d)(.*)/.exec(version) ?? [];
    return {
      numbers: numbers.split(".").map(Number),
      label: label
        .replace(/\d+/g, (digits) => digits.padStart(9, "0"))
        .toLowerCase()
        .replace(/^[-.]?(?:final|ga|release)$/, "")
        .replace(/^[-.]/, "")
        .replace(/^$|^(?=post|patch|sp|p\d)/, "~"),
    };
  });
  const steps = [...one.numbers, ...other.numbers].map((_, at) => (one.numbers[at] ?? 0) - (other.numbers[at] ?? 0));
  return steps.find((step) => step !== 0) ?? Number(one.label > other.label) - Number(one.label < other.label);
}

/** The three texts, with the higher version in each line on which both sides raised one. */
export function withHigherVersions(sides: Sides<string>): Sides<string> {
  const byFrame = sidesOf((version) => groupBy(splitLines(sides[version]).filter(holdsVersion), frameOf));
  const highest = (line: string): string => {
    const lines = VERSIONS.map((version) => byFrame[version].get(frameOf(line)) ?? []);
    if (lines.some(({ length }) => length !== 1)) return line;
    const [base, ours, theirs] = lines.map(([own]) => own.match(NUMBER) ?? []);
    let at = -1;
    return line.replace(NUMBER, (own) => {
      at++;
      const isRaised = [ours, theirs].every((side) => compareVersions(side[at], base[at]) > 0);
      return isRaised ? (compareVersions(ours[at], theirs[at]) >= 0 ? ours : theirs)[at] : own;
    });
  };
  return sidesOf((version) => splitLines(sides[version]).map(highest).join(""));
}
