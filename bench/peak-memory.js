// Node cannot read a child's resource use, so the system's `time` program does.
import { ROOT, run } from "../scripts/scratch-repo.js";

const TIME_PROGRAMS = [
  { prefix: ["time", "--format=peak-kibibytes %M"], pattern: /^peak-kibibytes (\d+)$/m, unitsPerMebibyte: 2 ** 10 },
  {
    prefix: ["/usr/bin/time", "-l"],
    pattern: /(\d+) +maximum resident set size/,
    unitsPerMebibyte: process.platform === "darwin" ? 2 ** 20 : 2 ** 10,
  },
];

/** Undefined without GNU or BSD `time`. The peak is that of the largest single process, in MiB. */
export function findMemoryMeter() {
  const meter = TIME_PROGRAMS.find(({ prefix, pattern }) =>
    pattern.test(run(ROOT, [...prefix, "git", "--version"]).stderr),
  );
  if (!meter) return undefined;
  return {
    wrap: (command) => [...meter.prefix, ...command],
    peakOf: ({ stderr }) => Math.round(meter.pattern.exec(stderr)?.[1] / meter.unitsPerMebibyte),
  };
}
