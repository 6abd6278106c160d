/** Makes text from a section's source look as it would at the destination. */

import { fitShift, levelOf, type Reindented, samplesOf, shiftText, withEnding } from "../diff/indentation.js";
import { endsLine, linesOf, type Section, startsLine } from "../match/section.js";

function levelBetweenFiles({ source, target }: Section): Reindented | undefined {
  const from = levelOf(source.text);
  const to = levelOf(target.text);
  return from !== undefined && to !== undefined && source.file !== target.file ? { from, to } : undefined;
}

export function restylerFor(section: Section): (text: string) => string {
  const { source, target, pairs } = section;
  const firsts = { source: linesOf(source).start, target: linesOf(target).start };
  const samples = samplesOf(
    source.text,
    target.text,
    (pairs.length > 0 ? pairs : [firsts]).map((pair) => [pair.source, pair.target]),
  );
  const shift = fitShift(samples, () => levelBetweenFiles(section));
  const ending = target.text.ending(firsts.target);
  const convertsEndings = source.text.ending(firsts.source) !== ending;
  return (text) => {
    const shifted = shiftText(text, shift, startsLine(source));
    return convertsEndings ? withEnding(shifted, ending) : shifted;
  };
}

/** What stands before and after a section on its first and last line at the destination. */
export function marginsOf({ target }: Section): [string, string] {
  const whole = target.text.offsetsOf(linesOf(target));
  return [
    target.text.text.slice(whole.start, target.start),
    endsLine(target) ? "" : target.text.text.slice(target.end, whole.end),
  ];
}
